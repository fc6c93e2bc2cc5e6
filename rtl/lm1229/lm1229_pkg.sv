// The LM1229's register map.
package lm1229_pkg;
  localparam int unsigned NumRegs = 30;

  // {address, default, writable bits}
  localparam logic [NumRegs*32-1:0] Map = {
    32'h0040_00_00,
    32'h0000_60_7f, 32'h0001_60_7f, 32'h0002_60_7f, 32'h0003_60_7f,
    32'h0004_00_ff, 32'h0005_00_ff, 32'h0006_00_ff, 32'h0007_80_ff,
    32'h0008_0c_0f, 32'h0009_00_bf, 32'h000a_00_7f, 32'h000b_02_bb,
    32'h0041_40_ff, 32'h0042_a8_ff, 32'h0043_80_ff, 32'h0044_80_ff,
    32'h0045_80_ff, 32'h0046_88_ff, 32'h0047_40_7f, 32'h0048_00_7f,
    32'h0049_80_ff, 32'h004a_40_7f, 32'h004b_40_7f, 32'h004c_40_7f,
    32'h004d_40_7f, 32'h004e_40_7f, 32'h004f_40_7f, 32'h0050_3b_3f,
    32'h0051_00_7f
  };
  localparam logic [15:0] ResetAddress = 16'h000c;

  // One line for each entry of Map after the first, STATUS, or two where it is long.
  typedef struct packed {
    logic rsv00; logic [6:0] red_gain;
    logic rsv01; logic [6:0] green_gain;
    logic rsv02; logic [6:0] blue_gain;
    logic rsv03; logic [6:0] contrast;
    logic [7:0] dac1;
    logic [7:0] dac2;
    logic [7:0] dac3;
    logic [7:0] brightness;
    logic [3:0] rsv08; logic [3:0] dc_offset;
    logic incr; logic rsv09; logic dcf; logic vb; logic clamp; logic hb; logic psave; logic blank;
    logic rsv0a; logic [6:0] osd_trans;
    logic oor; logic rsv0b_6; logic aux; logic da;
        logic trans; logic rsv0b_2; logic [1:0] osd_contrast;
    logic [7:0] hpos;
    logic eqprm; logic xray_off; logic hoff; logic hpc_off;
        logic ehten; logic pol; logic [1:0] heht;
    logic [7:0] par;
    logic [7:0] pin_bal;
    logic [7:0] vsize;
    logic [3:0] veht2; logic [3:0] veht1;
    logic rsv47; logic [6:0] c_corr;
    logic rsv48; logic [6:0] s_corr;
    logic [7:0] vpos;
    logic rsv4a; logic [6:0] hsize;
    logic rsv4b; logic [6:0] pincushion;
    logic rsv4c; logic [6:0] top_corner;
    logic rsv4d; logic [6:0] bottom_corner;
    logic rsv4e; logic [6:0] trap;
    logic rsv4f; logic [6:0] dyn_focus;
    logic [1:0] rsv50; logic vpd; logic v2d; logic v1d; logic serv; logic vpol; logic hpol;
    logic rsv51; logic [6:0] vblank;
  } regs_t;
endpackage
