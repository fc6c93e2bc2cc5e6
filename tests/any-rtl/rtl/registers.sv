// Registers of each kind behind a bare port. `fault` chooses a bug.
module registers (
    input  logic        clk,
    input  logic        rst,
    input  logic [ 3:0] fault,
    input  logic        tick,
    input  logic        read,
    input  logic [ 3:0] write,
    input  logic [ 4:0] address,
    input  logic [31:0] wdata,
    output logic [31:0] rdata
);
  typedef struct {
    logic [7:0] pending;
    logic [7:0] events;
  } status_t;
  typedef struct {
    logic [7:0] mode;
    logic [7:0] key;
    status_t status;
  } storage_t;

  storage_t q;
  logic [15:0] gain_q;
  logic [63:0] wide_q;
  logic [31:0] bits, ones;
  logic [4:0] decoded;

  assign bits = fault == 1 && |write || fault == 11 && write == 4'b0101 ? '1 : {{8{write[3]}}, {8{write[2]}}, {8{write[1]}}, {8{write[0]}}};
  assign ones = wdata & bits;
  assign decoded = fault == 2 ? address & 5'h0f : address;

  always_comb
    case (decoded)
      5'h00:   rdata = {gain_q, 8'h00, q.mode};
      5'h04:   rdata = {fault == 4 ? gain_q : 16'h0102, q.status.events, q.status.pending};
      5'h08:   rdata = wide_q[31:0];
      5'h0c:   rdata = wide_q[63:32] & ~(32'(fault == 5) << 31);
      default: rdata = '0;
    endcase

  always_ff @(posedge clk) begin
    q.status.events <= q.status.events + 8'(tick);
    case (decoded)
      5'h00: begin
        q.mode <= q.mode & ~bits[7:0] | ones[7:0];
        if (fault != 6) q.key <= q.key & ~bits[15:8] | ones[15:8];
        gain_q <= gain_q & ~bits[31:16] | ones[31:16];
      end
      5'h04: begin
        q.status.pending <= q.status.pending & ~(fault == 7 ? bits[7:0] : fault == 8 ? 8'h00 : ones[7:0]);
        if (read && fault != 9) q.status.events <= 8'(tick);
      end
      5'h08:   wide_q[31:0] <= wide_q[31:0] & ~bits | ones;
      5'h0c:   wide_q[63:32] <= wide_q[63:32] & ~bits | ones;
      default: ;
    endcase
    if (fault == 13 && decoded == 5'h08 && write[0] && !wdata[3]) q.status.pending[3] <= 1'b0;
    if (fault == 14 && decoded == 5'h04 && |write) q.status.pending <= q.status.pending & ~wdata[7:0];
    if (rst) begin
      q.mode <= fault == 10 ? 8'h04 : 8'h05;
      q.key[7:3] <= '0;
      q.key[2:0] <= 3'(fault == 3);
      q.status.pending <= '0;
      if (fault != 12) q.status.events <= '0;
      gain_q <= 16'h1234;
      wide_q <= 64'h2_0000_0001;
    end
  end
endmodule
