// A design with one of each thing that the bench must cope with.
module toy #(
    parameter int Step = 1
) (
    input  logic         clock,
    input  logic         rst,
    input  logic [  6:0] in,
    output logic [  6:0] out,         // `in`, a clock later
    input  logic         flag_i,
    output logic         flag_o,      // flag_i, a clock later
    output logic [ 31:0] count_o,
    input  logic [129:0] wide_i,
    output logic [129:0] wide_o,      // wide_i inverted, a clock later
    output logic [ 63:0] unreset_o,
    input  logic [  2:0] trouble_i,
    // An I2C slave that scenarios play by hand.
    input  logic         scl_i,
    input  logic         sda_i,
    input  logic [  1:0] pull_i,
    output logic         scl_pull_o,
    output logic         sda_pull_o
);
  logic [63:0] unreset_q;
  assign unreset_o = unreset_q;

  always_ff @(posedge clock) begin
    out     <= rst ? '0 : in;
    flag_o  <= !rst && flag_i;
    count_o <= rst ? '0 : count_o + Step;
    wide_o  <= ~wide_i;
    {scl_pull_o, sda_pull_o} <= pull_i;
    if (scl_i && sda_i && trouble_i == 3'd7) unreset_q <= '0;

    no_trouble : assert (trouble_i != 3'd1);
    if (trouble_i == 3'd2) $fatal(1, "the toy gave up");
    if (trouble_i == 3'd3) $finish;
  end
endmodule
