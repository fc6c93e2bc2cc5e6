// Leads the cover search along a START and a header, as fast as the filters allow. Unled, z3 is far too slow.
// No proof includes it.
module bus_guide #(
    parameter int unsigned Samples    = 2,
    parameter int unsigned HoldClocks = 4,
    parameter logic [7:0]  Header     = '0
) (
    input logic clk_i,
    input logic rst_ni,
    input logic scl_i,
    input logic sda_i
);
  localparam logic [7:0] StartAt = 8'(Samples + 2);
  localparam logic [7:0] HeaderAt = StartAt + 8'(HoldClocks + 1);

  logic [7:0] now_q = '0;
  logic [7:0] half_bits, unsent;

  always_ff @(posedge clk_i) now_q <= now_q + 8'd1;

  assign half_bits = (now_q - HeaderAt) >> $clog2(Samples);
  assign unsent = Header << half_bits[7:1];

  always_comb begin
    assume (rst_ni == (now_q != '0));
    assume (scl_i == (now_q < HeaderAt || half_bits[0]));
    assume (sda_i == (now_q < HeaderAt ? now_q < StartAt : unsent[7]));
  end
endmodule
