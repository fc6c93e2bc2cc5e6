// A FIFO between two clocks, and APB registers on the second.
module crossing (
    input  logic        wclk,
    input  logic        wrst,
    input  logic        wvalid_i,
    output logic        wready_o,
    input  logic [11:0] wdata_i,
    input  logic        rclk,
    input  logic        rrst,
    output logic        rvalid_o,
    input  logic        rready_i,
    output logic [11:0] rdata_o,
    input  logic        psel,
    input  logic        penable,
    input  logic        pwrite,
    input  logic [ 3:0] paddr,
    input  logic [15:0] pwdata,
    output logic        pready,
    output logic [15:0] prdata,
    output logic        pslverr
);
  logic [3:0][11:0] words_q;
  logic [2:0] written_q, read_q;
  logic [1:0][2:0] written_seen_q, read_seen_q;

  function automatic logic [2:0] gray(logic [2:0] count);
    return count ^ count >> 1;
  endfunction

  assign wready_o = gray(written_q + 4) != read_seen_q[1];
  assign rvalid_o = gray(read_q) != written_seen_q[1];
  assign rdata_o  = words_q[read_q[1:0]];

  always_ff @(posedge wclk) begin
    read_seen_q <= {read_seen_q[0], gray(read_q)};
    if (wvalid_i && wready_o) begin
      words_q[written_q[1:0]] <= wdata_i;
      written_q <= written_q + 1;
    end
    if (wrst) {written_q, read_seen_q} <= 0;
  end

  always_ff @(posedge rclk) begin
    written_seen_q <= {written_seen_q[0], gray(written_q)};
    if (rvalid_o && rready_i) read_q <= read_q + 1;
    if (rrst) {read_q, written_seen_q} <= 0;
  end

  apb_slave u_apb (.clk(rclk), .rst(rrst), .*);
endmodule
