// An AXI4-Lite master and a Wishbone slave that act on their own. Each value of `fault` is one bug.
module parties (
    input  logic       clk,
    input  logic       rst,
    input  logic [2:0] fault,
    // The master writes and reads in turn. It takes no response while `halt` is high.
    input  logic       halt,
    output logic       awvalid, wvalid, bready, arvalid, rready,
    output logic [7:0] awaddr, araddr, wdata,
    input  logic       awready, wready, bvalid, arready, rvalid,
    input  logic [7:0] rdata,
    // One register with a registered ACK, which is classic unless `pipelined` is high.
    input  logic       pipelined,
    input  logic       wb_cyc, wb_stb, wb_we,
    input  logic [7:0] wb_adr, wb_dat_w,
    output logic       wb_ack,
    output logic [7:0] wb_dat_r
);
  logic running_q, aw_done_q, w_done_q, b_done_q, ar_done_q, takes, unused;

  // Faults 1 and 2 wait for the other half's ready. Faults 3 and 4 never take a response.
  assign awvalid = running_q && !aw_done_q && (fault != 1 || w_done_q);
  assign wvalid = running_q && !w_done_q && (fault != 2 || aw_done_q);
  assign bready = !halt && fault != 3;
  assign arvalid = b_done_q && !ar_done_q;
  assign rready = !halt && fault != 4;
  assign {awaddr, araddr} = {2{8'h10}};

  always_ff @(posedge clk) begin
    running_q <= !rst;
    if (awvalid && awready) aw_done_q <= 1;
    if (wvalid && wready) w_done_q <= 1;
    if (bvalid && bready) b_done_q <= 1;
    if (arvalid && arready) ar_done_q <= 1;
    if (rst || rvalid && rready) begin
      {aw_done_q, w_done_q, b_done_q, ar_done_q} <= 0;
      wdata <= rst ? 0 : rdata + 1;
    end
  end

  // Fault 5 ignores STB.
  assign takes = wb_cyc && (wb_stb || fault == 5) && (pipelined || !wb_ack);
  assign unused = ^wb_adr;

  always_ff @(posedge clk) begin
    wb_ack <= takes && !rst;
    if (takes && wb_we) wb_dat_r <= wb_dat_w;
  end
endmodule
