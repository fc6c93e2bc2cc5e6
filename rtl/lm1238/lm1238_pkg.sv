// The LM1238's register map.
package lm1238_pkg;
  localparam int unsigned NumRegs = 17;

  // {address, default, writable bits}
  localparam logic [NumRegs*32-1:0] Map = {
    32'h0800_00_ff, 32'h0801_00_ff, 32'h0802_d0_ff, 32'h0803_cc_ff,
    32'h0804_04_3f, 32'h0805_10_7f,
    32'h0810_e0_7f, 32'h0811_e0_7f, 32'h0812_e0_7f, 32'h0813_e0_7f,
    32'h0814_80_ff, 32'h0815_80_ff, 32'h0816_80_ff, 32'h0817_80_ff,
    32'h0818_94_7f, 32'h0819_00_03, 32'h081e_16_ff
  };
  localparam logic [15:0] ControlAddress = 16'h0800;
  localparam logic [15:0] ResetAddress = 16'h081f;

  // One line for each entry of Map.
  typedef struct packed {
    logic [4:0] bar; logic [2:0] cntl;
    logic [3:0] icon; logic [3:0] index;
    logic [1:0] ppl; logic [5:0] hpos;
    logic [1:0] ht; logic [5:0] vpos;
    logic [1:0] rsv04; logic [1:0] aso; logic [3:0] alt;
    logic rsv05; logic [6:0] vblank;
    logic rsv10; logic [6:0] blue_gain;
    logic rsv11; logic [6:0] green_gain;
    logic rsv12; logic [6:0] red_gain;
    logic rsv13; logic [6:0] contrast;
    logic [7:0] dac2;
    logic [7:0] dac3;
    logic [7:0] dac1;
    logic [7:0] dac4;
    logic rsv18; logic dcf1; logic dcf0; logic [1:0] osd_contrast; logic [2:0] dc_offset;
    logic [5:0] die_id; logic ps; logic bv;
    logic interlace; logic bis; logic clmp; logic fre; logic oor; logic vbl; logic [1:0] pfr;
  } regs_t;
endpackage
