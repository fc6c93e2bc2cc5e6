// Places the OSD window on the raster and drives the pixel pins.
module lm1238_window (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       abort_i,
    input  logic       line_i,
    input  logic       field_i,
    // Taken at field_i
    input  logic [4:0] bar_i,
    input  logic [2:0] cntl_i,
    input  logic [3:0] icon_i,
    input  logic [1:0] screen_i,
    input  logic [3:0] index_i,
    input  logic [5:0] hpos_i,
    input  logic [5:0] vpos_i,
    // Taken at line_i
    input  logic       burn_in_i,
    // The raster, one clock behind line_i
    input  logic       raster_line_i,
    input  logic [8:0] row_i,
    input  logic       row_valid_i,
    input  logic       pixel_i,
    input  logic [8:0] column_i,
    // Two clocks behind line_i
    output logic       line_o,
    output logic       field_o,
    output logic       pixel_o,
    output logic       osd_en_o,
    output logic [2:0] osd_rgb_o
);
  logic [4:0] bar_q;
  logic [2:0] cntl_q;
  logic [5:0] picture_q, hpos_q, vpos_q;
  logic [3:0] index_q;
  logic field_q, field_on, field_on_q, line_on_q, burn_in_q;

  assign field_on = field_i ? cntl_i != 3'b000 : field_on_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {bar_q, cntl_q, picture_q, index_q, hpos_q, vpos_q} <= '0;
      {field_q, field_on_q, line_on_q, burn_in_q} <= '0;
    end else begin
      field_q    <= field_i;
      field_on_q <= field_on && !abort_i;
      if (line_i) begin
        line_on_q <= field_on;
        burn_in_q <= burn_in_i;
      end
      if (field_i) begin
        bar_q     <= bar_i;
        cntl_q    <= cntl_i;
        picture_q <= 6'd3 * 6'(icon_i) + 6'(screen_i);
        index_q   <= index_i;
        hpos_q    <= hpos_i;
        vpos_q    <= vpos_i;
      end
    end
  end

  // One bit wider than the raster, so that a place before the window is a large number.
  logic [9:0] x, y;
  logic [143:0] icon_row;
  logic [2:0] rgb;
  logic in_window;

  assign x = 10'(column_i) - {1'b0, hpos_q, 3'b000};
  assign y = 10'(row_i) - {1'b0, vpos_q, 3'b000};
  assign in_window = line_on_q && row_valid_i && x < 10'd96 && y < 10'd64;

  lm1238_icon_rom u_rom (
      .clk_i, .read_i(raster_line_i), .address_i({picture_q, y[4:0] - 5'd11}), .row_o(icon_row)
  );
  lm1238_painter u_painter (
      .x_i(x[6:0]), .y_i(y[5:0]), .bar_i(bar_q), .index_i(index_q), .cntl_i(cntl_q),
      .icon_row_i(icon_row), .rgb_o(rgb)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {line_o, field_o, pixel_o, osd_en_o, osd_rgb_o} <= '0;
    end else begin
      line_o  <= raster_line_i;
      field_o <= field_q;
      pixel_o <= pixel_i;
      if (pixel_i) begin
        osd_en_o  <= in_window || burn_in_q;
        osd_rgb_o <= in_window ? rgb : {3{burn_in_q}};
      end else if (raster_line_i) begin
        osd_en_o  <= 1'b0;
        osd_rgb_o <= 3'b000;
      end
    end
  end
endmodule
