// Synchronises one bus line and removes spikes: a level counts after Samples samples in a row.
//
// The line is low in reset, so SDA cannot seem to fall, and invent a START, when reset ends.
module i2c_filter #(
    parameter int unsigned Samples = 2
) (
    input  logic clk_i,
    input  logic rst_ni,
    input  logic line_i,
    output logic level_o,
    output logic change_o  // level_o is new on this clock
);
  // Bit 0 is the first synchronising flop.
  logic [Samples:0] history_q;
  logic level_q;

  assign change_o = history_q[Samples:1] == {Samples{!level_q}};
  assign level_o  = level_q ^ change_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      history_q <= '0;
      level_q   <= 1'b0;
    end else begin
      history_q <= {history_q[Samples-1:0], line_i};
      level_q   <= level_o;
    end
  end
endmodule
