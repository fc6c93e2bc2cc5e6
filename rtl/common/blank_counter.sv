// The vertical blanking pulse: from start_i until lines_i lines have followed it.
module blank_counter (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       abort_i,
    input  logic       start_i,
    input  logic       line_i,
    input  logic [6:0] lines_i,
    output logic       blank_o
);
  logic [6:0] left_q;

  assign blank_o = left_q != '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) left_q <= '0;
    else if (abort_i) left_q <= '0;
    else if (start_i) left_q <= lines_i;
    else if (line_i && blank_o) left_q <= left_q - 7'd1;
  end
endmodule
