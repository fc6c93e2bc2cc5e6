// Uses its clock for more than its rise: with Mode 0 for its fall, with Mode 1 as data.
module edges #(
    parameter int Mode = 0
) (
    input  logic       clk,
    input  logic       rst,
    output logic [7:0] slow_o
);
  logic [15:0] count_q;
  assign slow_o = count_q[15:8];

  if (Mode == 0) begin : g_fall
    always_ff @(negedge clk) count_q <= rst ? '0 : count_q + 16'd1;
  end else begin : g_latch
    logic [15:0] next;
    always_latch if (!clk) next = count_q + 16'd1;
    always_ff @(posedge clk) count_q <= rst ? '0 : next;
  end
endmodule
