// An AXI-Stream buffer of one word, which a word passes in the same cycle while it is empty.
// Beside it, a wide stream is only wired through. Each value of `fault` breaks one rule.
module pipe (
    input  logic        clk,
    input  logic        rst,
    input  logic [ 3:0] fault,
    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,
    input  logic [31:0] s_axis_tdata,
    input  logic [ 3:0] s_axis_tkeep,
    input  logic        s_axis_tlast,
    output logic        m_axis_tvalid,
    input  logic        m_axis_tready,
    output logic [31:0] m_axis_tdata,
    output logic [ 3:0] m_axis_tkeep,
    output logic        m_axis_tlast,
    input  logic        in_valid,
    output logic        in_ready,
    input  logic [99:0] in_data,
    input  logic        in_user,
    output logic        out_valid,
    input  logic        out_ready,
    output logic [99:0] out_data,
    output logic        out_tlast
);
  logic full_q, odd_q, hides;
  logic [36:0] given, held_q, flips;

  assign given = {s_axis_tlast, s_axis_tkeep, s_axis_tdata};
  assign hides = fault == 1 && odd_q;
  assign flips = {fault == 4 && odd_q, fault == 3 && odd_q, 34'b0, fault == 2 && odd_q};
  assign s_axis_tready = (!full_q || m_axis_tready && !hides) && fault != 6;
  assign m_axis_tvalid = (full_q || s_axis_tvalid && fault != 6) && !hides || fault == 5 && rst;
  // Fault 9 never raises last.
  assign {m_axis_tlast, m_axis_tkeep, m_axis_tdata} = ((full_q ? held_q : given) ^ flips) & {fault != 9, {36{1'b1}}};

  always_ff @(posedge clk) begin
    odd_q <= !odd_q;
    if (s_axis_tready) begin
      // Fault 7 repeats a word that passed straight through. Fault 8 takes data that is not valid.
      full_q <= s_axis_tvalid && (full_q || !m_axis_tready || hides || fault == 7);
      held_q <= given;
    end
    if (fault == 8 && !s_axis_tvalid) held_q <= given;
    if (rst) full_q <= 0;
  end

  assign {out_valid, out_data, out_tlast, in_ready} = {in_valid, in_data, in_user, out_ready};
endmodule
