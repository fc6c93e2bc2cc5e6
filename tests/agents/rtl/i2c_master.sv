// An I2C master that does as it is told, with each time in clocks. Each value of `fault` breaks one rule.
module i2c_master (
    input  logic        clk,
    input  logic        rst,
    input  logic [ 3:0] fault,
    input  logic [ 7:0] times    [7],
    input  logic        cmd_valid,
    output logic        cmd_ready,
    input  logic [10:0] cmd_data,     // A kind, and the nine bits of a byte.
    output logic        rsp_valid,
    output logic [ 8:0] rsp_data,     // What SDA showed in those bits.
    input  logic        scl,
    input  logic        sda,
    output logic        scl_oe,
    output logic        sda_oe
);
  localparam int TLow = 0, THigh = 1, TSuDat = 2, THdSta = 3, TSuSta = 4, TSuSto = 5, TBuf = 6;
  localparam logic [1:0] Byte = 0, Start = 1, Stop = 2;

  typedef enum logic [2:0] {
    Idle,
    Low,
    High,
    Hold,
    Free
  } state_e;

  state_e state_q;
  logic [1:0] kind_q;
  logic [3:0] bit_q;
  logic [7:0] count_q;
  logic sda_q;

  assign cmd_ready = state_q == Idle;
  assign sda_oe = sda_q ^ (fault == 1 && state_q == High && bit_q == 3 && count_q == 4) || fault == 3 && rst;

  always_ff @(posedge clk) begin
    count_q   <= count_q + 1;
    rsp_valid <= 0;
    case (state_q)
      Idle: begin
        {kind_q, bit_q, count_q} <= {cmd_data[10:9], 4'd0, 8'd2};
        if (cmd_valid) begin
          rsp_data <= cmd_data[8:0];
          if (cmd_data[10:9] == Start && !scl_oe) {state_q, sda_q, count_q} <= {Hold, 1'b1, 8'd1};
          else {state_q, scl_oe} <= {Low, 1'b1};
        end
      end
      Low: begin
        if (count_q == times[TLow] - times[TSuDat]) sda_q <= kind_q == Byte ? !rsp_data[8] : kind_q == Stop;
        if (count_q == times[TLow]) {state_q, scl_oe, count_q} <= {High, 1'b0, 8'd1};
      end
      High:
      // Fault 2 ignores a stretch. Fault 4 waits for its end, but counts the high time from its own release.
      if (!scl && fault != 2) begin
        count_q <= fault == 4 && count_q < times[THigh] ? count_q + 1 : count_q;
      end else if (kind_q == Start) begin
        if (count_q >= times[TSuSta]) {state_q, sda_q, count_q} <= {Hold, 1'b1, 8'd1};
      end else if (kind_q == Stop) begin
        if (count_q >= times[TSuSto]) {state_q, sda_q, count_q} <= {Free, 1'b0, 8'd1};
      end else if (count_q >= times[THigh]) begin
        {scl_oe, count_q, bit_q, rsp_data} <= {1'b1, 8'd1, bit_q + 4'd1, rsp_data[7:0], sda};
        {state_q, rsp_valid} <= bit_q == 8 ? {Idle, 1'b1} : {Low, 1'b0};
      end
      Hold: if (count_q == times[THdSta]) {state_q, scl_oe} <= {Idle, 1'b1};
      default: if (count_q == times[TBuf] - 1) state_q <= Idle;
    endcase
    if (rst) {state_q, scl_oe, sda_q, rsp_valid} <= {Idle, 3'b0};
  end
endmodule
