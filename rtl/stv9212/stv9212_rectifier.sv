// Finds the leading and trailing edges of horizontal sync of either polarity.
// The shorter of the two levels is the pulse.
module stv9212_rectifier (
    input  logic clk_i,
    input  logic rst_ni,
    input  logic hs_i,
    input  logic hs_was_i,
    output logic leading_o,
    output logic trailing_o
);
  logic [9:0] length_q, low_q, high_q;
  logic change, negative;

  assign change     = hs_i != hs_was_i;
  assign negative   = low_q < high_q;
  assign leading_o  = change && hs_i != negative;
  assign trailing_o = change && hs_i == negative;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      length_q <= '1;
      low_q    <= '1;
      high_q   <= '1;
    end else if (change) begin
      length_q <= 10'd1;
      if (hs_i) low_q <= length_q;
      else high_q <= length_q;
    end else if (length_q != '1) begin
      length_q <= length_q + 10'd1;
    end
  end
endmodule
