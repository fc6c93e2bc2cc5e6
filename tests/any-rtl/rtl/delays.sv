`timescale 1ns / 10ps
// Delays and time, in a unit that is not the bench's.
module delays (
    input  logic        clk,
    input  logic        rst,
    input  logic [ 3:0] d,
    output logic [ 3:0] q,
    output logic [ 3:0] soon,
    output logic [ 3:0] too_late,
    output logic        ring,
    output logic [ 7:0] rings,
    output logic [31:0] stamp,
    output logic [31:0] hundredths
);
  always @(posedge clk) q <= #1 d;
  // The inputs change 5 ns before an edge.
  /* verilator lint_off SYNCASYNCNET */
  always @(d) soon <= #4.5 d;
  always @(d) too_late <= #5.5 d;
  /* verilator lint_on SYNCASYNCNET */

  initial begin
    {ring, soon, too_late} = '0;
    forever #3.37 ring = !ring;
  end
  always @(posedge ring) rings <= rst ? '0 : rings + 8'd1;

  always @(posedge clk) begin
    stamp      <= 32'($time);
    hundredths <= $rtoi($realtime * 100.0 + 0.5);
  end
endmodule
