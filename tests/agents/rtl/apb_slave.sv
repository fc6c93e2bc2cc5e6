// Four APB3 registers. An access waits for as many clocks as its register's number, and 8 and above are errors.
module apb_slave (
    input  logic        clk,
    input  logic        rst,
    input  logic        psel,
    input  logic        penable,
    input  logic        pwrite,
    input  logic [ 3:0] paddr,
    input  logic [15:0] pwdata,
    output logic        pready,
    output logic [15:0] prdata,
    output logic        pslverr
);
  logic [3:0][15:0] words_q;
  logic [1:0] waited_q;

  assign pready  = waited_q == paddr[2:1];
  assign prdata  = words_q[paddr[2:1]];
  assign pslverr = paddr[3] || paddr[0];

  always_ff @(posedge clk) begin
    waited_q <= psel && penable && !pready ? waited_q + 1 : 0;
    if (psel && penable && pready && pwrite && !pslverr) words_q[paddr[2:1]] <= pwdata;
    if (rst) words_q <= 0;
  end
endmodule
