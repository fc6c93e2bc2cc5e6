// The digital pixel PLL: spreads a fixed count of pixels over the length of the previous line.
//
// Its outputs run one clock behind line_i.
module lm1238_pixel_pll (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        line_i,
    input  logic        field_i,
    input  logic [10:0] length_i,
    input  logic [ 1:0] ppl_i,
    input  logic        interlace_i,
    output logic        line_o,
    output logic        pixel_o,
    output logic [ 8:0] column_o
);
  logic [8:0] pixels, pixels_q;
  logic [10:0] span, span_q;
  logic [11:0] phase_q;  // signed: a pixel is due when it is not negative
  logic odd_q, odd;

  always_comb begin
    case (ppl_i)
      2'd0: pixels = 9'd130;
      2'd1: pixels = 9'd176;
      2'd2: pixels = 9'd240;
      default: pixels = 9'd352;
    endcase
  end

  // The last 1/64 stays free, so that a slightly shorter line still gets every pixel.
  assign span    = length_i - (length_i >> 6);
  assign odd     = odd_q ^ field_i;
  assign pixel_o = !phase_q[11] && column_o != pixels_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      line_o   <= 1'b0;
      odd_q    <= 1'b0;
      pixels_q <= '0;
      span_q   <= '0;
      phase_q  <= '0;
      column_o <= '0;
    end else begin
      line_o <= line_i;
      odd_q  <= odd;
      if (line_i) begin
        pixels_q <= pixels;
        span_q   <= span;
        phase_q  <= interlace_i && odd ? -(12'(span) >> 1) : '0;
        column_o <= '0;
      end else if (pixel_o) begin
        phase_q  <= phase_q + 12'(pixels_q) - 12'(span_q);
        column_o <= column_o + 9'd1;
      end else begin
        phase_q <= phase_q + 12'(pixels_q);
      end
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (rst_ni) begin
      no_extra_pixels : assert (column_o <= pixels_q);
    end
  end
`endif
endmodule
