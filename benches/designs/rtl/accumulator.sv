// Fifty flops: a sum, its carry, and a count of the words that went into it.
module accumulator (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic [15:0] word_i,
    output logic [31:0] sum_o,
    output logic        carry_o,
    output logic [16:0] count_o
);
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {carry_o, sum_o, count_o} <= '0;
    else begin
      {carry_o, sum_o} <= 33'(sum_o) + 33'(word_i);
      if (word_i != '0) count_o <= count_o + 1'b1;
    end
  end
endmodule
