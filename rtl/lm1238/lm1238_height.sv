// Constant height: repeats OSD lines, evenly, to fill as many scan lines as the last field had.
module lm1238_height (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       line_i,
    input  logic       field_i,
    input  logic [1:0] ht_i,
    output logic [8:0] row_o,
    output logic       row_valid_o
);
  logic [8:0] rows, rows_q;
  logic [10:0] lines_q, total_q, phase_q;
  logic [11:0] phase;

  always_comb begin
    case (ht_i)
      2'd0: rows = 9'd95;
      2'd1: rows = 9'd130;
      2'd2: rows = 9'd180;
      default: rows = 9'd260;
    endcase
  end

  assign phase       = 12'(phase_q) + 12'(rows_q);
  assign row_valid_o = row_o != rows_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      rows_q  <= '0;
      lines_q <= '0;
      total_q <= '0;
      phase_q <= '0;
      row_o   <= '0;
    end else if (field_i) begin
      rows_q  <= rows;
      lines_q <= 11'd1;
      total_q <= lines_q < 11'(rows) ? 11'(rows) : lines_q;
      phase_q <= '0;
      row_o   <= '0;
    end else if (line_i) begin
      if (lines_q != '1) lines_q <= lines_q + 11'd1;
      if (phase < 12'(total_q)) begin
        phase_q <= 11'(phase);
      end else if (row_valid_o) begin
        phase_q <= 11'(phase) - total_q;
        row_o   <= row_o + 9'd1;
      end
    end
  end
endmodule
