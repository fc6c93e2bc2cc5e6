// Byte registers behind a sub-address pointer.
//
// Map lists {address, default, writable bits} for each register. Its first entry is the top byte
// of regs_o, so a chip can lay a packed struct over that in the order of its datasheet.
module reg_file #(
    parameter int unsigned         NumRegs      = 1,
    parameter logic [NumRegs*32-1:0] Map        = '0,
    parameter int unsigned         PointerWidth = 8,     // 8, or 16 with the low byte first
    parameter bit                  HasReset     = 1'b1,
    parameter logic [15:0]         ResetAddress = '0     // bit 0 there is software reset
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    start_i,
    input  logic                    write_i,
    input  logic [             7:0] wdata_i,
    input  logic                    read_i,
    output logic [             7:0] rdata_o,
    input  logic                    hold_pointer_i,
    output logic [   NumRegs*8-1:0] regs_o,
    input  logic [   NumRegs*8-1:0] readback_i,  // regs_o, with what the chip itself reports
    output logic                    store_o,     // a data byte goes to pointer_o
    output logic [PointerWidth-1:0] pointer_o,
    output logic                    soft_reset_o
);
  typedef enum logic [1:0] {
    StPointerLow,
    StPointerHigh,
    StData
  } phase_e;

  localparam bit Wide = PointerWidth == 16;

  phase_e phase_q;
  logic [PointerWidth-1:0] sub_address;

  if (Wide) begin : g_two_bytes
    logic [7:0] low_q;
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) low_q <= '0;
      else if (write_i) low_q <= wdata_i;
    end
    assign sub_address = {wdata_i, low_q};
  end else begin : g_one_byte
    assign sub_address = wdata_i;
  end

  assign store_o = write_i && phase_q == StData;
  assign soft_reset_o = HasReset && store_o && pointer_o == PointerWidth'(ResetAddress) && wdata_i[0];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      phase_q   <= StPointerLow;
      pointer_o <= '0;
    end else if (start_i) begin
      phase_q <= StPointerLow;
    end else if (store_o || read_i) begin
      if (!hold_pointer_i) pointer_o <= pointer_o + 1'b1;
    end else if (write_i) begin
      phase_q <= Wide && phase_q == StPointerLow ? StPointerHigh : StData;
      if (!Wide || phase_q == StPointerHigh) pointer_o <= sub_address;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      for (int i = 0; i < NumRegs; i++) regs_o[i*8+:8] <= Map[i*32+8+:8];
    end else if (soft_reset_o) begin
      for (int i = 0; i < NumRegs; i++) regs_o[i*8+:8] <= Map[i*32+8+:8];
    end else if (store_o) begin
      for (int i = 0; i < NumRegs; i++) begin
        if (pointer_o == Map[i*32+16+:PointerWidth]) begin
          regs_o[i*8+:8] <= wdata_i & Map[i*32+:8] | Map[i*32+8+:8] & ~Map[i*32+:8];
        end
      end
    end
  end

  always_comb begin
    rdata_o = '0;
    for (int i = 0; i < NumRegs; i++) begin
      if (pointer_o == Map[i*32+16+:PointerWidth]) rdata_o = readback_i[i*8+:8];
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (rst_ni) begin
      never_read_and_written_at_once : assert (!(read_i && write_i));
    end
  end
`endif
endmodule
