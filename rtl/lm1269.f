rtl/lm1269/lm1269_pkg.sv
rtl/common/pin_sync.sv
rtl/common/i2c_filter.sv
rtl/common/i2c_events.sv
rtl/common/i2c_slave.sv
rtl/common/reg_file.sv
rtl/common/i2c_registers.sv
rtl/lm1269/lm1269.sv
