// Its state shows on few of its ports.
module innards (
    input  logic        clk,
    input  logic        rst,
    input  logic [ 7:0] add,
    input  logic [21:0] address,
    input  logic        write,
    output logic [ 7:0] count,
    output logic [ 7:0] held   [2],
    output logic [31:0] word,
    output logic [ 7:0] total_o,
    output logic        top_bit
);
  // 16 MiB.
  logic [31:0] ram[16:(1 << 22) - 1];
  logic [7:0] count_q, total;
  logic [99:0] wide_q;
  wire [7:0] inverse = ~count_q;
  assign count   = ~inverse;
  assign top_bit = wide_q[99];
  initial ram[16] = 32'h1234;

  always_ff @(posedge clk) begin
    count_q <= rst ? '0 : count_q + 8'd1;
    wide_q  <= rst ? '0 : wide_q;
    word    <= ram[address];
    if (write) ram[address] <= 32'(add);
  end

  /* verilator lint_off BLKSEQ */
  always @(posedge clk) begin
    total = rst ? '0 : total + add;
    total_o <= total;
  end
  /* verilator lint_on BLKSEQ */

  for (genvar i = 0; i < 2; i++) begin : g_lane
    innards_lane #(.Bias(i)) u_lane (.clk, .add, .held_o(held[i]));
  end
endmodule

/* verilator lint_off DECLFILENAME */
module innards_lane #(
    parameter int Bias = 0
) (
    input  logic       clk,
    input  logic [7:0] add,
    output logic [7:0] held_o
);
  logic [7:0] sum, held_q;
  assign sum    = add + 8'(Bias);
  assign held_o = held_q;
  always_ff @(posedge clk) held_q <= sum;
endmodule
