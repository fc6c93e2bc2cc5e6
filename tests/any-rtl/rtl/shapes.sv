// Its parameters change the widths and the count of its ports.
module shapes #(
    parameter int Lanes = 2,
    parameter int Width = 8,
    parameter int Offset = -3
) (
    input  logic [Width-1:0] lanes_i[Lanes],
    output logic [Width-1:0] parity_o,
    output int               offset_o
);
  assign offset_o = Offset;

  always_comb begin
    parity_o = '0;
    foreach (lanes_i[i]) parity_o ^= lanes_i[i];
  end
endmodule
