// It runs freely, `held_o` has no reset, and `pop_i` must stay low.
module ticker (
    input  logic       clk,
    input  logic       rst,
    input  logic       pop_i,
    output logic [7:0] count_o,
    output logic       held_o
);
  always_ff @(posedge clk) begin
    count_o <= rst ? '0 : count_o + 8'd1;
    if (pop_i) held_o <= 1'b1;
    assert (!pop_i);
  end
endmodule
