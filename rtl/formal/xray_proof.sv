// From the LM1229's X-ray pin to its HDRIVE pin: once tripped, HDRIVE stays off until a low supply has
// come and gone, HOFF goes from 1 to 0, or power-on reset. Every pin of the chip is free on every clock.
module xray_proof (
    input logic clk_i,
    input logic rst_ni,
    input logic xray_i,
    input logic vcc_low_i
);
  logic hdrive_off;
  lm1229 chip (.clk_i, .rst_ni, .xray_i, .vcc_low_i, .hdrive_o(hdrive_off));

  initial assume (!rst_ni);

  // HEHT is taken from the register file, so the proof includes the top's wiring of its bits.
  localparam int unsigned HehtPlace = 15;  // entries after it in lm1229_pkg::Map
  (* hierconn *) wire [lm1229_pkg::NumRegs*8-1:0] \chip.u_bus.regs_o ;
  logic xray_off, hoff;
  assign {xray_off, hoff} = \chip.u_bus.regs_o [HehtPlace*8+5+:2];

  logic [1:0] xray_q, vcc_low_q;  // pins take two clocks to synchronise
  logic hoff_q, tripped_q, waiting_q, was_tripped_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {xray_q, vcc_low_q, hoff_q, tripped_q, waiting_q, was_tripped_q} <= '0;
    end else begin
      xray_q        <= {xray_q[0], xray_i};
      vcc_low_q     <= {vcc_low_q[0], vcc_low_i};
      hoff_q        <= hoff;
      was_tripped_q <= tripped_q || waiting_q;
      if (!vcc_low_q[1]) waiting_q <= 1'b0;
      else if (tripped_q) waiting_q <= 1'b1;
      if (xray_q[1] && !xray_off) tripped_q <= 1'b1;
      else if (vcc_low_q[1] || (hoff_q && !hoff)) tripped_q <= 1'b0;
    end
  end

  // For the cover: a pulse is cut short, stays off with the pin low again, and returns after a clear.
  logic cut_q, held_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {cut_q, held_q} <= '0;
    end else begin
      if (tripped_q && !hdrive_off) cut_q <= 1'b1;
      if (cut_q && tripped_q && xray_q == '0 && !hoff) held_q <= 1'b1;
    end
  end

  (* hierconn *) wire \chip.xray_o ;
  (* hierconn *) wire \chip.u_hdrive.brown_out_q ;
  (* hierconn *) wire [1:0] \chip.u_reset.released_q ;

  always_comb begin
    heht_is_found : assert (lm1229_pkg::Map[HehtPlace*32+16+:16] == 16'h0042);
    xray_keeps_hdrive_off : assert (!was_tripped_q || hdrive_off);
    trips_holds_and_recovers : cover (held_q && !hdrive_off);
    // Lemmas, so that induction closes.
    same_latch : assert (\chip.xray_o == tripped_q);
    same_hold : assert (\chip.u_hdrive.brown_out_q == waiting_q);
    reset_ends_in_order : assert (\chip.u_reset.released_q != 2'b10);
  end
endmodule
