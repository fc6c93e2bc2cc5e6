// The chip `CHIP pulls SDA only when addressed, and then only in the bits that are a slave's to send.
//
// The bus is tracked from the pins alone. They are free on every clock, so illegal traffic is included.
module slave_proof #(
    parameter int unsigned Samples    = 2,
    parameter int unsigned HoldClocks = 4,  // 300 ns
    parameter logic [6:0]  Address    = '0,
    parameter bit          Readable   = 1'b1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic scl_i,
    input logic sda_i
);
  logic pulls;
  `CHIP chip (.clk_i, .rst_ni, .scl_i, .sda_i, .sda_oe_o(pulls));

  initial assume (!rst_ni);

`ifdef COVER
  bus_guide #(.Samples(Samples), .HoldClocks(HoldClocks), .Header({Address, Readable})) u_guide (.*);
`endif

  logic scl, scl_was, sda, sda_was;
  bus_line #(.Samples(Samples)) u_scl (.clk_i, .rst_ni, .pin_i(scl_i), .level_o(scl), .was_o(scl_was));
  bus_line #(.Samples(Samples)) u_sda (.clk_i, .rst_ni, .pin_i(sda_i), .level_o(sda), .was_o(sda_was));

  // SDA moving under a high SCL is a START or STOP once both lines have then kept still for the hold time.
  logic still, condition;
  logic [4:0] moved_ago_q;  // 0 if it has not
  assign still = scl == scl_was && sda == sda_was;
  assign condition = still && moved_ago_q == 5'(HoldClocks);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) moved_ago_q <= '0;
    else if (!still) moved_ago_q <= 5'(scl && scl_was);
    else if (condition) moved_ago_q <= '0;
    else if (moved_ago_q != '0) moved_ago_q <= moved_ago_q + 5'd1;
  end

  // Every transfer is followed to its end, whoever it is for. A bit's slot runs from one fall of SCL to the next.
  logic open_q, in_header_q, clocked_q, nack_q, refused_q;
  logic [3:0] slot_q;
  logic [7:0] header_q;
  logic in_ack, reading, addressed, may_pull;

  assign in_ack = slot_q == 4'd8;
  assign reading = header_q[0];
  assign addressed = open_q && (in_ack || !in_header_q) && header_q[7:1] == Address && (Readable || !reading);
  assign may_pull = addressed && (reading && !in_header_q ? !in_ack && !refused_q : in_ack);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {open_q, in_header_q, clocked_q, nack_q, refused_q, slot_q, header_q} <= '0;
    end else if (condition) begin
      {open_q, in_header_q} <= {2{!sda}};
      {clocked_q, refused_q, slot_q} <= '0;
    end else if (scl && !scl_was) begin
      clocked_q <= 1'b1;
      nack_q    <= sda;
      if (in_header_q && !in_ack) header_q <= {header_q[6:0], sda};
    end else if (!scl && clocked_q) begin
      clocked_q <= 1'b0;
      slot_q    <= in_ack ? '0 : slot_q + 4'd1;
      if (in_ack) in_header_q <= 1'b0;
      if (in_ack && !in_header_q && reading && nack_q) refused_q <= 1'b1;
    end
  end

  always_comb begin
    pulls_only_when_addressed : assert (!pulls || addressed);
    pulls_only_in_its_own_bits : assert (!pulls || may_pull);
    acknowledges_and_then_sends : cover (pulls && (!Readable || (reading && !in_header_q)));
  end

  // Lemmas, proved with the rest, that tie the slave's state to the bus so that induction closes.
  // Yosys joins each `hierconn` wire to the one of that name when it flattens the chip.
  (* hierconn *) wire \chip.u_bus.u_slave.u_events.u_scl.level_q ;
  (* hierconn *) wire \chip.u_bus.u_slave.u_events.u_sda.level_q ;
  (* hierconn *) wire [$clog2(HoldClocks+1)-1:0] \chip.u_bus.u_slave.u_events.hold_q ;
  (* hierconn *) wire [1:0] \chip.u_bus.u_slave.state_q ;
  (* hierconn *) wire [3:0] \chip.u_bus.u_slave.bits_q ;
  (* hierconn *) wire [7:0] \chip.u_bus.u_slave.shift_q ;
  (* hierconn *) wire \chip.u_bus.u_slave.nack_q ;

  logic [1:0] state;
  logic [3:0] rises;
  logic [7:0] received;
  assign state = !open_q ? 2'd0 : in_header_q && (!in_ack || addressed) ? 2'd1 :
                 !addressed || refused_q ? 2'd0 : reading ? 2'd3 : 2'd2;
  assign rises = slot_q + 4'(clocked_q);
  assign received = ~(8'hff << rises);

  always_comb begin
    same_scl : assert (\chip.u_bus.u_slave.u_events.u_scl.level_q == scl_was);
    same_sda : assert (\chip.u_bus.u_slave.u_events.u_sda.level_q == sda_was);
    same_hold : assert (\chip.u_bus.u_slave.u_events.hold_q == (moved_ago_q == '0 ? 0 : HoldClocks + 1 - moved_ago_q));
    same_state : assert (\chip.u_bus.u_slave.state_q == state);
    tracker_in_range : assert (slot_q <= 4'd8 && moved_ago_q <= 5'(HoldClocks));
    only_a_read_is_refused : assert (!refused_q || (reading && !in_header_q));
    high_scl_is_a_bit_or_start : assert (!open_q || clocked_q == scl_was || (scl_was && in_header_q && slot_q == '0));
    low_scl_is_quiet : assert (scl_was || (moved_ago_q == '0 && !clocked_q));
    if (state != 2'd0) same_bit : assert (\chip.u_bus.u_slave.bits_q == rises);
    if (state == 2'd1) same_header : assert (((\chip.u_bus.u_slave.shift_q ^ header_q) & received) == '0);
    if (state != 2'd0 && rises == 4'd9) same_acknowledge : assert (\chip.u_bus.u_slave.nack_q == nack_q);
  end
endmodule
