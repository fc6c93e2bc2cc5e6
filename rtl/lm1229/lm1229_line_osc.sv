// The horizontal oscillator.
//
// A line takes its length as it starts: the divider, or the sync's period when locked. A locked
// line is then stretched or cut, by a sixteenth at most, to bring its middle onto the sync edge.
module lm1229_line_osc (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic [9:0] divider_i,
    input  logic       locked_i,
    input  logic [9:0] period_i,
    input  logic       sync_i,
    output logic [9:0] count_o,
    output logic       first_half_o,
    output logic       line_end_o
);
  logic [9:0] base_q, length_q, length, middle, step;
  logic following_q;

  assign middle = base_q >> 1;
  assign step = divider_i >> 4;
  assign first_half_o = count_o < middle;

  always_comb begin
    if (!(sync_i && following_q && locked_i)) length = length_q;
    else if (count_o > middle + step) length = base_q + step;
    else if (count_o + step < middle) length = base_q - step;
    else length = base_q + count_o - middle;
  end

  assign line_end_o = count_o + 10'd1 >= length;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      count_o     <= '0;
      base_q      <= '0;
      length_q    <= '0;
      following_q <= 1'b0;
    end else if (line_end_o) begin
      count_o     <= '0;
      base_q      <= locked_i ? period_i : divider_i;
      length_q    <= locked_i ? period_i : divider_i;
      following_q <= locked_i;
    end else begin
      count_o  <= count_o + 10'd1;
      length_q <= length;
    end
  end
endmodule
