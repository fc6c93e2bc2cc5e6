// One port of each kind that is not a plain vector.
module ports #(
    parameter int Width = 1
) (
    input  logic                    clk,
    input  logic                    drive,
    input  logic        [Width-1:0] level,
    inout  wire         [Width-1:0] bus,
    output logic        [Width-1:0] heard,
    inout  wire                     pulled_high,
    input  wire         [      7:0] terms     [1:2],
    output wire         [      7:0] swapped   [2:1],
    input  real                     volts,
    output real                     doubled,
    input  logic signed [     11:0] offset,
    output logic signed [     11:0] negated,
    input  logic                    \bus.req ,
    input  logic                    bus_req,
    input  logic                    \type ,
    input  logic                    switch,
    output logic        [      3:0] \flags[all]
);
  pullup (pulled_high);
  assign bus         = drive ? level : 'z;
  assign swapped[1]  = terms[2];
  assign swapped[2]  = terms[1];
  assign doubled     = 2.0 * volts;
  assign \flags[all] = {\bus.req , bus_req, \type , switch};

  always_ff @(posedge clk) begin
    heard   <= bus;
    negated <= -offset;
  end
endmodule
