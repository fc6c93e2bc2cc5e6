// The colour of one pixel of the 96 x 64 window. docs/chips/lm1238.md has the layout.
module lm1238_painter (
    input  logic [  6:0] x_i,
    input  logic [  5:0] y_i,
    input  logic [  4:0] bar_i,
    input  logic [  3:0] index_i,
    input  logic [  2:0] cntl_i,
    input  logic [143:0] icon_row_i,
    output logic [  2:0] rgb_o
);
  localparam logic [2:0] Black = 3'b000;
  localparam logic [2:0] Blue = 3'b001;
  localparam logic [2:0] Green = 3'b010;
  localparam logic [2:0] Cyan = 3'b011;
  localparam logic [2:0] Red = 3'b100;
  localparam logic [2:0] Yellow = 3'b110;
  localparam logic [2:0] White = 3'b111;

  function automatic logic span(input logic [6:0] at, input logic [6:0] from, input logic [6:0] to);
    span = at >= from && at <= to;
  endfunction

  function automatic logic [2:0] button(input logic glyph, input logic highlighted);
    button = highlighted ? (glyph ? White : Red) : (glyph ? Black : White);
  endfunction

  logic [6:0] x, y;
  assign x = x_i;
  assign y = 7'(y_i);

  always_comb begin
    rgb_o = Blue;
    if (x == 0 || x == 95 || y == 0 || y == 63) begin
      rgb_o = White;
    end else if (span(x, 4, 79) && span(y, 3, 50)) begin  // screen
      if (x == 4 || x == 79 || y == 3 || y == 50) rgb_o = Cyan;
      else if (span(x, 18, 65) && span(y, 11, 42)) rgb_o = icon_row_i[8'd3*(8'd65-8'(x))+:3];
      else rgb_o = Black;
    end else if (span(x, 16, 79) && span(y, 53, 59)) begin  // bar
      if (x == 16 || x == 79 || y == 53 || y == 59) rgb_o = White;
      else rgb_o = x - 7'd17 < {1'b0, bar_i, 1'b0} ? Green : Black;
    end else if (span(x, 5, 11) && span(y, 53, 59)) begin  // minus
      rgb_o = button(y == 56 && span(x, 6, 10), cntl_i == 3'b111);
    end else if (span(x, 84, 90)) begin
      if (span(y, 3, 9)) begin  // up
        rgb_o = button(span(y, 5, 7) && span(x, 7'd92 - y, 7'd82 + y), cntl_i == 3'b010);
      end else if (span(y, 11, 42)) begin  // track
        rgb_o = (y - 7'd11) >> 1 == 7'(index_i) ? Yellow : Black;
      end else if (span(y, 44, 50)) begin  // down
        rgb_o = button(span(y, 46, 48) && span(x, 7'd39 + y, 7'd87 + (7'd48 - y)), cntl_i == 3'b100);
      end else if (span(y, 53, 59)) begin  // plus
        rgb_o = button((y == 56 && span(x, 85, 89)) || (x == 87 && span(y, 54, 58)), cntl_i == 3'b011);
      end
    end
  end
endmodule
