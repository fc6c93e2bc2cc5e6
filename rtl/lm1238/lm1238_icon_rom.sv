module lm1238_icon_rom (
    input  logic         clk_i,
    input  logic         read_i,
    input  logic [ 10:0] address_i,
    output logic [143:0] row_o
);
  logic [143:0] rom[1536];
  always_ff @(posedge clk_i) begin
    if (read_i) row_o <= rom[address_i];
  end
  initial begin
    rom[0] = 144'o1;
  end
endmodule
