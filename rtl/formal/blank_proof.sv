// The blank counter's pulse lasts from a start until exactly the count of lines taken at that start.
module blank_proof (
    input logic       clk_i,
    input logic       rst_ni,
    input logic       abort_i,
    input logic       start_i,
    input logic       line_i,
    input logic [6:0] lines_i
);
  logic blank;
  blank_counter counter (.clk_i, .rst_ni, .abort_i, .start_i, .line_i, .lines_i, .blank_o(blank));

  initial assume (!rst_ni);

  logic [6:0] wanted_q, seen_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {wanted_q, seen_q} <= '0;
    else if (abort_i) {wanted_q, seen_q} <= '0;
    else if (start_i) {wanted_q, seen_q} <= {lines_i, 7'd0};
    else if (line_i && seen_q != '1) seen_q <= seen_q + 7'd1;
  end

  (* hierconn *) wire [6:0] \counter.left_q ;

  always_comb begin
    lasts_its_count_of_lines : assert (blank == (seen_q < wanted_q));
    a_pulse_runs_out : cover (!blank && wanted_q == 7'd5);
    // A lemma, so that induction closes.
    counts_what_is_left : assert (\counter.left_q == (blank ? wanted_q - seen_q : 7'd0));
  end
endmodule
