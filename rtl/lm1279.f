rtl/common/pin_sync.sv
rtl/lm1279/lm1279.sv
