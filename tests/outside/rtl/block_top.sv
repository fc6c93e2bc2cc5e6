// Gives PeakRDL's block plain ports in place of its unpacked structs. APB, AXI or WISHBONE chooses the bus.
module block_top (
`ifdef APB
    input  logic        s_apb_psel, s_apb_penable, s_apb_pwrite,
    input  logic [ 2:0] s_apb_pprot,
    input  logic [ 5:0] s_apb_paddr,
    input  logic [31:0] s_apb_pwdata,
    input  logic [ 3:0] s_apb_pstrb,
    output logic        s_apb_pready, s_apb_pslverr,
    output logic [31:0] s_apb_prdata,
`elsif AXI
    input  logic        s_axil_awvalid, s_axil_wvalid, s_axil_bready, s_axil_arvalid, s_axil_rready,
    input  logic [ 5:0] s_axil_awaddr, s_axil_araddr,
    input  logic [ 2:0] s_axil_awprot, s_axil_arprot,
    input  logic [31:0] s_axil_wdata,
    input  logic [ 3:0] s_axil_wstrb,
    output logic        s_axil_awready, s_axil_wready, s_axil_bvalid, s_axil_arready, s_axil_rvalid,
    output logic [ 1:0] s_axil_bresp, s_axil_rresp,
    output logic [31:0] s_axil_rdata,
`elsif WISHBONE
    input  logic        wb_cyc, wb_stb, wb_we,
    input  logic [ 5:0] wb_adr,
    input  logic [31:0] wb_odat,
    input  logic [ 3:0] wb_sel,
    output logic        wb_stall, wb_ack, wb_err,
    output logic [31:0] wb_idat,
`endif
    input  logic        clk, rst, done_i, event_i,
    input  logic [ 7:0] depth_i,
    output logic [15:0] divider_o
);
  block_pkg::block__in_t  hwif_in;
  block_pkg::block__out_t hwif_out;

  assign hwif_in.info.depth.next = depth_i;
  assign hwif_in.status.done.hwset = done_i;
  assign hwif_in.status.events.incr = event_i;
  assign divider_o = hwif_out.control.divider.value;

  block u (.*);
endmodule
