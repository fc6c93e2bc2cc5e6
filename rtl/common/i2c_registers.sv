// The bus side of a chip: its I2C slave joined to its register file. See those two for the ports.
module i2c_registers #(
    parameter int unsigned           ClockMhz     = 12,
    parameter logic [6:0]            Address      = 7'h6e,
    parameter bit                    Readable     = 1'b1,
    parameter int unsigned           NumRegs      = 1,
    parameter logic [NumRegs*32-1:0] Map          = '0,
    parameter int unsigned           PointerWidth = 8,
    parameter bit                    HasReset     = 1'b1,
    parameter logic [15:0]           ResetAddress = '0
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    scl_i,
    input  logic                    sda_i,
    output logic                    sda_oe_o,
    input  logic                    hold_pointer_i,
    output logic [   NumRegs*8-1:0] regs_o,
    input  logic [   NumRegs*8-1:0] readback_i,
    output logic                    store_o,
    output logic [PointerWidth-1:0] pointer_o,
    output logic                    soft_reset_o
);
  logic start, write, read;
  logic [7:0] wdata, rdata;

  i2c_slave #(.ClockMhz(ClockMhz), .Address(Address), .Readable(Readable)) u_slave (
      .clk_i, .rst_ni, .scl_i, .sda_i, .sda_oe_o,
      .start_o(start), .write_o(write), .wdata_o(wdata), .read_o(read), .rdata_i(rdata)
  );

  reg_file #(
      .NumRegs(NumRegs), .Map(Map), .PointerWidth(PointerWidth),
      .HasReset(HasReset), .ResetAddress(ResetAddress)
  ) u_file (
      .clk_i, .rst_ni,
      .start_i(start), .write_i(write), .wdata_i(wdata), .read_i(read), .rdata_o(rdata),
      .hold_pointer_i, .regs_o, .readback_i, .store_o, .pointer_o, .soft_reset_o
  );
endmodule
