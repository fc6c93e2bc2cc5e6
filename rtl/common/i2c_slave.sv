// An I2C slave for up to 400 kHz that hands whole bytes to a register file. It never stretches SCL.
module i2c_slave #(
    parameter int unsigned ClockMhz = 12,
    parameter logic [6:0]  Address  = 7'h6e,
    parameter bit          Readable = 1'b1
) (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       scl_i,
    input  logic       sda_i,
    output logic       sda_oe_o,
    output logic       start_o,
    output logic       write_o,  // wdata_o is a complete byte
    output logic [7:0] wdata_o,
    output logic       read_o,   // the last rdata_i has been sent whole
    input  logic [7:0] rdata_i
);
  typedef enum logic [1:0] {
    StIdle,
    StAddress,
    StWrite,
    StRead
  } state_e;

  state_e state_q;
  logic [3:0] bits_q;  // SCL rises in this byte; the ninth is the acknowledge
  logic [7:0] shift_q;
  logic nack_q;
  logic sda, rise, fall, stop, byte_end, ack_end, ours, send_next;

  i2c_events #(.ClockMhz(ClockMhz)) u_events (
      .clk_i, .rst_ni, .scl_i, .sda_i,
      .sda_o(sda), .rise_o(rise), .fall_o(fall), .start_o, .stop_o(stop)
  );

  // A byte ends on SCL's fall: its eighth rise could still turn out to belong to a STOP.
  assign byte_end  = fall && bits_q == 4'd8;
  assign ack_end   = fall && bits_q == 4'd9;
  assign ours      = shift_q[7:1] == Address && (Readable || !shift_q[0]);
  assign send_next = Readable && (state_q == StAddress ? shift_q[0] : state_q == StRead && !nack_q);

  assign write_o   = byte_end && state_q == StWrite;
  assign read_o    = byte_end && state_q == StRead;
  assign wdata_o   = shift_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q  <= StIdle;
      bits_q   <= '0;
      shift_q  <= '0;
      nack_q   <= 1'b0;
      sda_oe_o <= 1'b0;
    end else if (start_o || stop) begin
      state_q  <= start_o ? StAddress : StIdle;
      bits_q   <= '0;
      sda_oe_o <= 1'b0;
    end else if (state_q != StIdle) begin
      if (rise) begin
        bits_q <= bits_q + 4'd1;
        if (bits_q == 4'd8) nack_q <= sda;
        else shift_q <= {shift_q[6:0], sda};
      end else if (byte_end) begin
        if (state_q == StAddress && !ours) state_q <= StIdle;
        else sda_oe_o <= state_q != StRead;
      end else if (ack_end) begin
        bits_q <= '0;
        if (send_next) begin
          state_q  <= StRead;
          shift_q  <= rdata_i;
          sda_oe_o <= !rdata_i[7];
        end else begin
          state_q  <= state_q == StRead ? StIdle : StWrite;
          sda_oe_o <= 1'b0;
        end
      end else if (fall && state_q == StRead) begin
        sda_oe_o <= !shift_q[7];
      end
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (rst_ni) begin
      idle_leaves_sda_alone : assert (!(state_q == StIdle && sda_oe_o));
      byte_has_nine_clocks : assert (bits_q <= 4'd9);
    end
  end
`endif
endmodule
