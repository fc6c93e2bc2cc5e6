// The STV9212's register map and AMPCTL levels.
package stv9212_pkg;
  localparam int unsigned NumRegs = 16;

  // {address, default, writable bits}
  localparam logic [NumRegs*32-1:0] Map = {
    32'h0001_80_fe, 32'h0002_80_ff, 32'h0003_80_fe, 32'h0004_80_fe,
    32'h0005_80_fe, 32'h0006_01_03, 32'h0007_09_0f, 32'h0008_04_ff,
    32'h0009_10_d7, 32'h000a_80_ff, 32'h000b_80_ff, 32'h000c_80_ff,
    32'h000d_08_bf, 32'h000e_c1_ff, 32'h000f_09_db, 32'h0010_28_ee
  };

  // One line for each entry of Map, or two where it is long.
  typedef struct packed {
    logic [6:0] crst; logic rsv01;
    logic [7:0] brig;
    logic [6:0] drive1; logic rsv03;
    logic [6:0] drive2; logic rsv04;
    logic [6:0] drive3; logic rsv05;
    logic [5:0] rsv06; logic [1:0] brigrg;
    logic [3:0] rsv07; logic [3:0] osdcrst;
    logic ocpsc; logic tst1; logic tst0; logic bcsc1;
        logic [1:0] bcwidth; logic bcedge; logic bcsc0;
    logic astby; logic ablen; logic rsv09_5; logic tst2;
        logic rsv09_3; logic ac_mode; logic swblk; logic blkpol;
    logic [7:0] ibl1;
    logic [7:0] ibl2;
    logic [7:0] ibl3;
    logic pastby; logic rsv0d; logic tst4; logic tst3; logic [3:0] bw;
    logic vip; logic [5:0] ibof; logic iblrg;
    logic pbgen; logic pbins; logic rsv0f_5; logic [1:0] pbcrst; logic rsv0f_2; logic [1:0] pbbrig;
    logic pbviven; logic [1:0] pbvivam; logic rsv10_4; logic [2:0] pbvivtc; logic rsv10_0;
  } regs_t;

  localparam logic [1:0] AmpStandby = 2'd0;
  localparam logic [1:0] AmpBlanking = 2'd1;
  localparam logic [1:0] AmpActive = 2'd2;
endpackage
