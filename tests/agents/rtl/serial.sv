// A UART, and an I2C master whose lines are split pins or, with `on_pads`, `inout`s.
module serial (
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
    output logic [10:0] got_data,
    output logic        ser_tx,
    input  logic        ser_rx,
    input  logic [ 7:0] times       [7],
    input  logic        on_pads,
    input  logic        cmd_valid,
    output logic        cmd_ready,
    input  logic [10:0] cmd_data,
    output logic        rsp_valid,
    output logic [ 8:0] rsp_data,
    input  logic        bus_scl_i,
    input  logic        bus_sda_i,
    output logic        bus_scl_oe_o,
    output logic        bus_sda_oe_o,
    output logic        scl_t,
    output logic        sda_t,
    inout  wire         pad_scl,
    inout  wire         pad_sda
);
  uart_port u_uart (
      .tx(ser_tx),
      .rx(ser_rx),
      .*
  );

  i2c_master u_i2c (
      .scl(on_pads ? pad_scl : bus_scl_i),
      .sda(on_pads ? pad_sda : bus_sda_i),
      .scl_oe(bus_scl_oe_o),
      .sda_oe(bus_sda_oe_o),
      .*
  );

  assign {scl_t, sda_t} = ~{bus_scl_oe_o, bus_sda_oe_o};
  assign pad_scl = on_pads && bus_scl_oe_o ? 1'b0 : 1'bz;
  assign pad_sda = on_pads && bus_sda_oe_o ? 1'b0 : 1'bz;
endmodule
