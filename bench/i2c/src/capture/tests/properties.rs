//! What holds for any traffic in any format.

use super::files::FORMATS;
use super::*;
use crate::testing::{damaged, seeded};
use proptest::prelude::*;
use proptest::sample::{Index, select};

const WORDS: &[&str] = &["$end", "$scope ", "$comment ", "#", "b", "x", "0x", "(", "]", "+", "start", "stop", "Time"];

fn messages() -> impl Strategy<Value = Vec<Message>> {
    let message = (0..0x80_u8, any::<[bool; 2]>(), prop::collection::vec(any::<u8>(), 0..4));
    let message = message.prop_map(|(address, [read, last_ack], data)| {
        let acks = data.iter().map(|_| true).chain([last_ack]).collect();
        Message { address, read, data, acks }
    });
    prop::collection::vec(message, 1..5)
}

fn hints() -> Hints {
    Hints { address_width: Some(AddressWidth::Seven), sample_rate: Some(1e6), ..Hints::default() }
}

fn lines(messages: &[Message]) -> Vec<String> {
    messages.iter().map(Message::to_string).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn what_is_written_is_decoded(format in select(&FORMATS), messages in messages()) {
        let decoded = decode_with(&files::write(format, &messages), &hints()).unwrap();
        prop_assert_eq!(decoded, (lines(&messages), Vec::new()));
    }

    #[test]
    fn the_levels_for_replay_carry_the_same_messages(format in select(&FORMATS), messages in messages()) {
        let (mut framer, mut assembler, mut found) = (Framer::default(), Assembler::default(), Vec::new());
        let mut order = f64::NEG_INFINITY;
        open(&files::write(format, &messages), &hints()).unwrap().levels(&mut |levels| {
            assert!(std::mem::replace(&mut order, levels.time) <= levels.time);
            if let Some(token) = framer.step(levels) {
                found.extend(assembler.add(levels.time, token)?.map(|(_, message)| message));
            }
            Ok(())
        }).unwrap();
        prop_assert_eq!(found, messages);
    }

    #[test]
    fn a_cut_file_gives_a_start_of_the_whole(format in select(&FORMATS), messages in messages(), cut: Index) {
        let file = files::write(format, &messages);
        let cut = cut.index(file.len());
        // Nothing tells that a last line has lost only the star of a NACK.
        prop_assume!(file[cut] != b'*');
        match decode_with(&file[..cut], &hints()) {
            Ok((found, _)) => prop_assert!(lines(&messages).join("\n").starts_with(&found.join("\n")), "{found:?}"),
            Err(error) => prop_assert!(cut < 200, "cut at {cut}, after the header: {error:#}"),
        }
    }

    #[test]
    fn damage_is_read_or_refused_by_name(
        file in (select(&FORMATS), messages()).prop_flat_map(|(format, all)| damaged(files::write(format, &all), WORDS))
    ) {
        if let Err(error) = open(&file, &Hints::default()).and_then(|capture| replay::Replay::new(capture, None)) {
            prop_assert!(error.to_string().starts_with('f'), "{error:#}");
        }
    }
}
