// Four registers behind each bus, and an error at the addresses above them.
module slaves (
    input  logic        clk,
    input  logic        rst,
    // AXI4-Lite, whose readies follow its valids within the cycle.
    input  logic        awvalid, wvalid, bready, arvalid, rready,
    input  logic [ 4:0] awaddr, araddr,
    input  logic [31:0] wdata,
    input  logic [ 3:0] wstrb,
    output logic        awready, wready, bvalid, arready, rvalid,
    output logic [ 1:0] bresp, rresp,
    output logic [31:0] rdata,
    // APB3.
    input  logic        PSEL, PENABLE, PWRITE,
    input  logic [ 3:0] PADDR,
    input  logic [15:0] PWDATA,
    output logic        PREADY, PSLVERR,
    output logic [15:0] PRDATA,
    // Classic Wishbone with word addresses, which answers within the cycle.
    input  logic        i_wb_cyc, i_wb_stb, i_wb_we,
    input  logic [ 2:0] i_wb_adr,
    input  logic [63:0] i_wb_dat,
    input  logic [ 7:0] i_wb_sel,
    output logic        o_wb_ack, o_wb_err,
    output logic [63:0] o_wb_dat
);
  logic [3:0][3:0][7:0] axi_q;
  logic [3:0][7:0][7:0] wb_q;

  assign awready = awvalid && wvalid && (!bvalid || bready);
  assign wready  = awready;
  assign arready = arvalid && (!rvalid || rready);

  always_ff @(posedge clk) begin
    bvalid <= awready || bvalid && !bready;
    rvalid <= arready || rvalid && !rready;
    if (awready) bresp <= {awaddr[4] || awaddr[1:0] != 0, 1'b0};
    if (arready) {rresp, rdata} <= {araddr[4] || araddr[1:0] != 0, 1'b0, axi_q[araddr[3:2]]};
    for (int i = 0; i < 4; i++) if (awready && !awaddr[4] && wstrb[i]) axi_q[awaddr[3:2]][i] <= wdata[8*i+:8];
    if (rst) {bvalid, rvalid, axi_q} <= 0;
  end

  apb_slave u_apb (
      .clk, .rst, .psel(PSEL), .penable(PENABLE), .pwrite(PWRITE), .paddr(PADDR), .pwdata(PWDATA),
      .pready(PREADY), .prdata(PRDATA), .pslverr(PSLVERR)
  );

  assign o_wb_ack = i_wb_cyc && i_wb_stb && !i_wb_adr[2];
  assign o_wb_err = i_wb_cyc && i_wb_stb && i_wb_adr[2];
  assign o_wb_dat = wb_q[i_wb_adr[1:0]];

  always_ff @(posedge clk) begin
    for (int i = 0; i < 8; i++) if (o_wb_ack && i_wb_we && i_wb_sel[i]) wb_q[i_wb_adr[1:0]][i] <= i_wb_dat[8*i+:8];
    if (rst) wb_q <= 0;
  end
endmodule
