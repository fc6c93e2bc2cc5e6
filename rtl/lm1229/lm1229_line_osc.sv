// The horizontal oscillator.
//
// A line takes its length as it starts: the divider, or the sync's period when locked. A locked
// line is then stretched or cut, by a sixteenth at most, to bring the sync edge to the place
// in it that HPOS asks for.
module lm1229_line_osc (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic [9:0] divider_i,
    input  logic       locked_i,
    input  logic [9:0] period_i,
    input  logic [7:0] hpos_i,
    input  logic       sync_i,
    output logic [9:0] count_o,
    output logic       first_half_o,
    output logic       line_end_o
);
  logic [9:0] base_q, length_q, aim_q, length, middle, step;
  logic following_q;

  // From a quarter of the line at 0x00 to three quarters at 0xff: 257 / 2^17 is 1 / 510.
  function automatic logic [9:0] aim(input logic [9:0] period, input logic [7:0] hpos);
    aim = 10'(27'(period) * (27'({hpos, hpos}) + 27'h8000) >> 17);
  endfunction

  assign middle = base_q >> 1;
  assign step = divider_i >> 4;
  assign first_half_o = count_o < middle;

  always_comb begin
    if (!(sync_i && following_q && locked_i)) length = length_q;
    else if (count_o > aim_q + step) length = base_q + step;
    else if (count_o + step < aim_q) length = base_q - step;
    else length = base_q + count_o - aim_q;
  end

  assign line_end_o = count_o + 10'd1 >= length;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      count_o     <= '0;
      base_q      <= '0;
      length_q    <= '0;
      aim_q       <= '0;
      following_q <= 1'b0;
    end else if (line_end_o) begin
      count_o     <= '0;
      base_q      <= locked_i ? period_i : divider_i;
      length_q    <= locked_i ? period_i : divider_i;
      aim_q       <= aim(period_i, hpos_i);
      following_q <= locked_i;
    end else begin
      count_o  <= count_o + 10'd1;
      length_q <= length;
    end
  end
endmodule
