// Each bus is wired from a slave port through to a master port. Each value of `fault` breaks one rule on one port.
module bridges (
    input  logic        clk,
    input  logic        rst,
    input  logic [ 5:0] fault,
    // AXI4-Lite.
    input  logic        s_axil_awvalid, s_axil_wvalid, s_axil_bready, s_axil_arvalid, s_axil_rready,
    output logic        m_axil_awvalid, m_axil_wvalid, m_axil_bready, m_axil_arvalid, m_axil_rready,
    input  logic [15:0] s_axil_awaddr, s_axil_araddr,
    output logic [15:0] m_axil_awaddr, m_axil_araddr,
    input  logic [ 2:0] s_axil_awprot, s_axil_arprot,
    output logic [ 2:0] m_axil_awprot, m_axil_arprot,
    input  logic [63:0] s_axil_wdata, m_axil_rdata,
    output logic [63:0] m_axil_wdata, s_axil_rdata,
    input  logic [ 7:0] s_axil_wstrb,
    output logic [ 7:0] m_axil_wstrb,
    input  logic        m_axil_awready, m_axil_wready, m_axil_bvalid, m_axil_arready, m_axil_rvalid,
    output logic        s_axil_awready, s_axil_wready, s_axil_bvalid, s_axil_arready, s_axil_rvalid,
    input  logic [ 1:0] m_axil_bresp, m_axil_rresp,
    output logic [ 1:0] s_axil_bresp, s_axil_rresp,
    // APB4.
    input  logic        s_apb_psel, s_apb_penable, s_apb_pwrite, m_apb_pready, m_apb_pslverr,
    output logic        m_apb_psel, m_apb_penable, m_apb_pwrite, s_apb_pready, s_apb_pslverr,
    input  logic [15:0] s_apb_paddr,
    output logic [15:0] m_apb_paddr,
    input  logic [31:0] s_apb_pwdata, m_apb_prdata,
    output logic [31:0] m_apb_pwdata, s_apb_prdata,
    input  logic [ 3:0] s_apb_pstrb,
    output logic [ 3:0] m_apb_pstrb,
    input  logic [ 2:0] s_apb_pprot,
    output logic [ 2:0] m_apb_pprot,
    // Wishbone, which is classic if STALL is left out.
    input  logic        wb_cyc, wb_stb, wb_we, wbm_ack_i, wbm_err_i, wbm_stall_i,
    output logic        wbm_cyc_o, wbm_stb_o, wbm_we_o, wb_ack, wb_err, wb_stall,
    input  logic [15:0] wb_adr,
    output logic [15:0] wbm_adr_o,
    input  logic [31:0] wb_odat, wbm_dat_i,
    output logic [31:0] wbm_dat_o, wb_idat,
    input  logic [ 3:0] wb_sel,
    output logic [ 3:0] wbm_sel_o
);
  logic odd_q, took_half_q, acked_q;
  // Bit n of `is` says that the fault is n, and that of `blinks` does so on every other clock.
  logic [63:0] is, blinks;
  logic unused;

  assign is = 64'b1 << fault;
  assign blinks = odd_q ? is : 0;
  assign unused = ^{is, blinks};

  always_ff @(posedge clk) begin
    odd_q <= !odd_q;
    took_half_q <= !rst && (s_axil_awvalid && s_axil_awready || s_axil_wvalid && s_axil_wready);
    acked_q <= !rst && wbm_ack_i;
  end

  assign {m_axil_awvalid, s_axil_awready} = blinks[1] || is[11] ? 0 : {s_axil_awvalid, m_axil_awready};
  assign {m_axil_wvalid, s_axil_wready} = blinks[2] || is[12] ? 0 : {s_axil_wvalid, m_axil_wready};
  assign m_axil_arvalid = s_axil_arvalid && !blinks[3] || is[16] && rst;
  assign s_axil_arready = m_axil_arready && !blinks[3];
  assign s_axil_bvalid = m_axil_bvalid && !blinks[4] && !is[18] || (is[11] || is[12]) && took_half_q || is[17] && rst;
  assign m_axil_bready = s_axil_bready && !blinks[4];
  assign s_axil_rvalid = m_axil_rvalid && !blinks[5] && !is[19] || is[13] && s_axil_arvalid && s_axil_arready;
  assign m_axil_rready = s_axil_rready && !blinks[5];
  assign {m_axil_awprot, m_axil_awaddr} = {s_axil_awprot, s_axil_awaddr} ^ 19'(blinks[6]);
  assign {m_axil_wdata, m_axil_wstrb} = {s_axil_wdata, s_axil_wstrb} ^ {{64{blinks[7]}}, 8'b0};
  assign {m_axil_araddr, m_axil_arprot} = {s_axil_araddr, s_axil_arprot} ^ 19'(blinks[8]);
  assign s_axil_bresp = m_axil_bresp ^ {blinks[9], is[14]};
  assign {s_axil_rdata, s_axil_rresp} = {m_axil_rdata, m_axil_rresp} ^ 66'({blinks[10], 1'b0, is[15]});

  assign m_apb_psel = s_apb_psel && !(is[21] && s_apb_penable) && !is[28] || is[27] && rst;
  assign m_apb_penable = s_apb_penable && !is[25] || is[24];
  assign {m_apb_pwrite, m_apb_pprot, m_apb_paddr} = {s_apb_pwrite, s_apb_pprot, s_apb_paddr} ^ 20'(blinks[22]);
  assign m_apb_pwdata = s_apb_pwdata ^ {32{blinks[23]}};
  assign m_apb_pstrb = s_apb_pstrb | 4'(is[26]);
  assign {s_apb_pready, s_apb_pslverr, s_apb_prdata} = {m_apb_pready && !is[28], m_apb_pslverr, m_apb_prdata};

  assign wbm_cyc_o = wb_cyc && !is[34] && !blinks[35] || is[38] && rst;
  assign wbm_stb_o = wb_stb && !blinks[31] && !blinks[35];
  assign {wbm_we_o, wbm_sel_o, wbm_adr_o} = {wb_we, wb_sel, wb_adr} ^ 21'(blinks[32]);
  assign wbm_dat_o = wb_odat ^ {32{blinks[33]}};
  assign wb_ack = wbm_ack_i && !is[40] || is[36] && acked_q && !wb_stb || is[39] && rst;
  assign wb_err = wbm_err_i || is[37] && wbm_ack_i;
  assign {wb_stall, wb_idat} = {wbm_stall_i || blinks[31] || blinks[35], wbm_dat_i};
endmodule
