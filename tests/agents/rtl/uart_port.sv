// A UART of any format. Its bit clock is a fraction of `clk`: `step` / 2^24. Each value of `fault` breaks one rule.
module uart_port (
    input  logic        clk,
    input  logic        rst,
    input  logic [ 3:0] fault,
    input  logic [23:0] step,
    input  logic [ 3:0] data_bits,
    input  logic        has_parity,
    input  logic        is_odd,
    input  logic        two_stops,
    input  logic        put_valid,
    output logic        put_ready,
    input  logic [ 8:0] put_data,
    output logic        got_valid,
    input  logic        got_ready,
    output logic [10:0] got_data,    // Framing error, parity error, data.
    output logic        tx,
    input  logic        rx
);
  logic [3:0] first_stop, left_q, place_q, sent;
  logic [23:0] tx_phase_q, tx_phase, rx_phase_q, rx_phase;
  logic [12:0] shift_q, frame;
  logic [8:0] data_q;
  logic tx_tick, rx_tick, bit_ends, spoils, busy_q, rx_q, odd_q;

  assign first_stop = 4'd1 + data_bits + 4'(has_parity);
  assign sent = first_stop + 4'd1 + 4'(two_stops) - left_q;
  assign {tx_tick, tx_phase} = tx_phase_q + step;
  // Fault 3 ends the last stop bit after three quarters.
  assign bit_ends = tx_tick || fault == 3 && left_q == 1 && tx_phase[23:22] == 3;
  assign put_ready = left_q == 0 || left_q == 1 && bit_ends;

  always_comb begin
    frame = '1 << (data_bits + 1) | 13'({put_data, 1'b0});
    if (has_parity) frame[first_stop-1] = ^put_data ^ is_odd ^ (fault == 1);
    if (fault == 2) frame[first_stop] = 0;
  end

  always_comb
    case (fault)
      4: spoils = left_q != 0 && sent == 3 && tx_phase_q[23:22] == 3;  // A short bit.
      5: spoils = left_q != 0 && sent == 0 && tx_phase_q[23:22] != 0;  // A short start.
      6: spoils = rst;
      7: spoils = left_q != 0 && sent == 3 && tx_phase_q < step;  // A spike where an edge may be.
      default: spoils = 0;
    endcase
  assign tx = shift_q[0] ^ spoils;

  always_ff @(posedge clk) begin
    tx_phase_q <= left_q == 0 ? 0 : tx_phase;
    if (left_q != 0 && bit_ends) begin
      shift_q <= {1'b1, shift_q[12:1]};
      left_q  <= left_q - 1;
      if (!tx_tick) tx_phase_q <= 0;
    end
    if (put_valid && put_ready) begin
      shift_q <= frame;
      left_q  <= first_stop + 4'd1 + 4'(two_stops);
    end
    if (rst) {shift_q, left_q} <= {13'h1fff, 4'd0};
  end

  assign {rx_tick, rx_phase} = rx_phase_q + step;

  always_ff @(posedge clk) begin
    rx_q <= rx;
    rx_phase_q <= rx_phase;
    if (got_ready) got_valid <= 0;
    if (!busy_q) begin
      {busy_q, rx_phase_q, place_q, data_q, odd_q} <= {rx_q && !rx, 24'h800000 + (step >> 1), 14'd0};
    end else if (rx_tick) begin
      place_q <= place_q + 1;
      odd_q   <= odd_q ^ rx;
      if (place_q == 0) busy_q <= !rx || fault == 8;  // Fault 8 takes a glitch for a start bit.
      else if (place_q <= data_bits) data_q[place_q-1] <= rx;
      else if (place_q == first_stop)
        {busy_q, got_valid, got_data} <= {2'b01, !rx, has_parity && odd_q != is_odd, data_q};
    end
    if (rst) {busy_q, got_valid} <= 0;
  end
endmodule
