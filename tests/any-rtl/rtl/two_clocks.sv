// Counts on one clock and shows the count on another. Neither has a name that is looked for.
module two_clocks (
    input  logic       wclk,
    input  logic       wrst_n,
    input  logic       step,
    output logic [7:0] written,
    input  logic       rclk,
    input  logic       rrst,
    input  logic       look,
    output logic [7:0] seen,
    output logic [7:0] reads,
    output logic       behind,
    output logic [7:0] on_fall
);
  logic [7:0] crossing_q;
  assign behind = look && seen != written;

  always_ff @(posedge wclk or negedge wrst_n) written <= !wrst_n ? '0 : written + 8'(step);
  always_ff @(negedge rclk) on_fall <= written;

  always_ff @(posedge rclk) begin
    if (rrst) {seen, crossing_q, reads} <= '0;
    else {seen, crossing_q, reads} <= {crossing_q, written, reads + 8'd1};
  end
endmodule
