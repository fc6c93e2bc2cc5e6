// One bus line as docs/chips/README.md has it: a level counts once it has been sampled often enough in a row.
module bus_line #(
    parameter int unsigned Samples = 2
) (
    input  logic clk_i,
    input  logic rst_ni,
    input  logic pin_i,
    output logic level_o,
    output logic was_o
);
  logic sample_q;
  logic [2:0] differing_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {sample_q, differing_q, level_o, was_o} <= '0;
    end else begin
      sample_q    <= pin_i;
      was_o       <= level_o;
      differing_q <= '0;
      if (sample_q != level_o) begin
        if (differing_q >= 3'(Samples - 1)) level_o <= sample_q;
        else differing_q <= differing_q + 3'd1;
      end
    end
  end
endmodule
