// FBP: reports four lines with no horizontal flyback pulse of a microsecond or more.
module lm1229_flyback_watch (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       abort_i,
    input  logic [9:0] divider_i,
    input  logic       flyback_i,
    output logic       bad_o,
    output logic       bad_next_o
);
  localparam logic [3:0] GoodWidth = 4'd12;

  logic [3:0] width_q;
  logic [11:0] age_q;
  logic good;

  assign good = flyback_i && width_q == GoodWidth - 4'd1;
  assign bad_next_o = abort_i || (!good && (bad_o || age_q >= {divider_i, 2'b00}));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      width_q <= '0;
      age_q   <= '0;
      bad_o   <= 1'b1;
    end else begin
      bad_o <= bad_next_o;
      age_q <= good ? 12'd1 : age_q + 12'd1;
      if (abort_i || !flyback_i) width_q <= '0;
      else if (width_q != GoodWidth) width_q <= width_q + 4'd1;
    end
  end
endmodule
