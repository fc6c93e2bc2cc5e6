// The LM1269 with SDA resolved as a wired AND, so that Python need not do it.
module lm1269_on_bus (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       scl_i,
    input  logic       master_sda_i,
    output logic       sda,
    output logic       sda_oe_o,
    input  logic       osd_sel_i,
    input  logic [2:0] osd_rgb_i,
    input  logic       clamp_i,
    input  logic       hflyback_i,
    input  logic       vcc_low_i,
    output logic       blank_o,
    output logic       clamp_o,
    output logic       osd_en_o,
    output logic [2:0] osd_rgb_o,
    output logic [6:0] red_gain_o,
    output logic [6:0] green_gain_o,
    output logic [6:0] blue_gain_o,
    output logic [6:0] contrast_o,
    output logic [7:0] dac1_o,
    output logic [7:0] dac2_o,
    output logic [7:0] dac3_o,
    output logic [7:0] dac4_o,
    output logic [2:0] dc_offset_o,
    output logic [1:0] osd_contrast_o,
    output logic       dac_half_o,
    output logic       dac_mix_o,
    output logic       power_save_o
);
  assign sda = master_sda_i && !sda_oe_o;

  lm1269 u_chip (.sda_i(sda), .*);
endmodule
