#!/bin/sh
# Makes osd.png: the LM1238's menu over a sunset. Run it from anywhere; it needs ImageMagick.
set -eu
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

convert \( -size 800x200 gradient:'#1c2a66-#b4508c' \) \( -size 800x180 gradient:'#b4508c-#ffc060' \) \
    \( -size 800x220 gradient:'#b8705c-#101838' \) -append \
    -fill '#fff4c8' -draw 'ellipse 570,379 70,70 180,360' \
    -fill '#5a3868' -draw 'polygon 0,379 0,250 90,190 170,260 250,215 380,330 450,350 490,379' \
    -draw 'polygon 655,379 720,320 799,290 799,379' \
    -fill '#30224c' -draw 'polygon 0,379 0,320 70,285 160,335 230,305 360,379' \
    -fill '#ffdc98' -draw 'ellipse 570,388 66,2 0,360 ellipse 564,402 50,2 0,360 ellipse 576,419 36,2 0,360' \
    -draw 'ellipse 566,440 22,2 0,360' -depth 8 "$work/sunset.png"

cargo run -q -- screen --chip lm1238 --image "$work/sunset.png" --script - -o "$work/osd.png" <<SCRIPT
w3@0x5d 0x1e 0x08 0x05                      # lock to the flyback
w3@0x5d 0x18 0x08 0x1c                      # the brightest OSD
w7@0x5d 0x00 0x08 0xab 0x04 0xcd 0x8c 0x30  # bar and +; icon and pointer; place and size; third screen
SCRIPT
convert "$work/osd.png" -strip osd.png
