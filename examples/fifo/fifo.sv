// A push while it is full and a pop while it is empty are ignored.
module fifo #(
    parameter int Depth = 4
) (
    input  logic                       clk_i,
    input  logic                       rst_ni,
    input  logic                       clear_i,
    input  logic                       push_i,
    input  logic [                7:0] word_i,
    input  logic                       pop_i,
    output logic [                7:0] word_o,
    output logic                       full_o,
    output logic [$clog2(Depth+1)-1:0] level_o
);
  typedef logic [$clog2(Depth)-1:0] index_t;
  logic [7:0] words_q[Depth];
  index_t head_q, tail_q;
  logic push, pop;

  assign full_o = 32'(level_o) == Depth;
  assign word_o = words_q[head_q];
  assign push   = push_i && !full_o;
  assign pop    = pop_i && level_o != '0;

  function automatic index_t following(index_t index);
    return 32'(index) == Depth - 1 ? '0 : index + 1'b1;
  endfunction

  always_ff @(posedge clk_i) if (push) words_q[tail_q] <= word_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {head_q, tail_q, level_o} <= '0;
    else if (clear_i) {head_q, tail_q, level_o} <= '0;
    else begin
      if (push) tail_q <= following(tail_q);
      if (pop) head_q <= following(head_q);
      if (push != pop) level_o <= push ? level_o + 1'b1 : level_o - 1'b1;
    end
  end
endmodule
