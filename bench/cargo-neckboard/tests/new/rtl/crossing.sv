module crossing (
    input  logic        wclk,
    input  logic        wrst_n,
    input  logic        clk_rd_i,
    input  logic        rst_rd_i,
    input  logic        clk_en,
    input  logic [69:0] word_i,
    output logic [69:0] word_o,
    inout  wire         ready_io
);
  logic [69:0] word_q;
  always_ff @(posedge wclk or negedge wrst_n)
    if (!wrst_n) word_q <= '0;
    else if (clk_en) word_q <= word_i;
  // Active low, whatever its name says.
  always_ff @(posedge clk_rd_i or negedge rst_rd_i)
    if (!rst_rd_i) word_o <= '0;
    else word_o <= word_o + word_q + 70'd1;
  assign ready_io = word_o[0] ? 1'b0 : 1'bz;
endmodule
