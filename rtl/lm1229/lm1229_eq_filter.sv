// Drops equalising pulses: sync edges that come before three quarters of a line have passed.
module lm1229_eq_filter (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       abort_i,
    input  logic       enable_i,
    input  logic [9:0] divider_i,
    input  logic       sync_i,
    output logic       sync_o
);
  logic [9:0] age_q;

  assign sync_o = sync_i && (!enable_i || 12'(age_q) >= (12'd3 * 12'(divider_i)) >> 2);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) age_q <= '1;
    else if (abort_i) age_q <= '1;
    else if (sync_o) age_q <= 10'd1;
    else if (age_q != '1) age_q <= age_q + 10'd1;
  end
endmodule
