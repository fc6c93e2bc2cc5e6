// Sixteen words of AXI-Stream.
module stream_fifo (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic [31:0] s_axis_tdata,
    input  logic        s_axis_tlast,
    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,
    output logic [31:0] m_axis_tdata,
    output logic        m_axis_tlast,
    output logic        m_axis_tvalid,
    input  logic        m_axis_tready
);
  logic [32:0] words_q[16];
  logic [4:0] written_q, read_q;

  assign s_axis_tready = written_q - read_q != 5'd16;
  assign m_axis_tvalid = written_q != read_q;
  assign {m_axis_tlast, m_axis_tdata} = words_q[read_q[3:0]];

  always_ff @(posedge clk_i) begin
    if (s_axis_tvalid && s_axis_tready) words_q[written_q[3:0]] <= {s_axis_tlast, s_axis_tdata};
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {written_q, read_q} <= '0;
    else begin
      if (s_axis_tvalid && s_axis_tready) written_q <= written_q + 1'b1;
      if (m_axis_tvalid && m_axis_tready) read_q <= read_q + 1'b1;
    end
  end
endmodule
