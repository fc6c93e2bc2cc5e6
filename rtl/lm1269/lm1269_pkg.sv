// The LM1269's register map.
package lm1269_pkg;
  localparam int unsigned NumRegs = 11;

  // {address, default, writable bits}
  localparam logic [NumRegs*32-1:0] Map = {
    32'h0000_60_7f, 32'h0001_60_7f, 32'h0002_60_7f, 32'h0003_60_7f,
    32'h0004_80_ff, 32'h0005_80_ff, 32'h0006_80_ff, 32'h0007_80_ff,
    32'h0008_15_1f, 32'h0009_00_3f, 32'h000a_00_03
  };
  localparam logic [15:0] ResetAddress = 16'h000f;

  // One line for each entry of Map.
  typedef struct packed {
    logic rsv00; logic [6:0] red_gain;
    logic rsv01; logic [6:0] blue_gain;
    logic rsv02; logic [6:0] green_gain;
    logic rsv03; logic [6:0] contrast;
    logic [7:0] dac1;
    logic [7:0] dac2;
    logic [7:0] dac3;
    logic [7:0] dac4;
    logic [2:0] rsv08; logic [1:0] osd_contrast; logic [2:0] dc_offset;
    logic [1:0] rsv09; logic zero5; logic dcf4; logic dcf13; logic zero2; logic ps; logic bv;
    logic [5:0] rsv0a; logic tst; logic incr;
  } regs_t;
endpackage
