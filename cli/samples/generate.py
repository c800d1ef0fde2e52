#!/usr/bin/env python3
"""Prints bookings.csv: made-up stays in the three dormitories of a hostel, in March 2025.

usage: python3 generate.py > bookings.csv
"""
import random
from datetime import date, timedelta

# Only random() is the same in every version of Python.
draw = random.Random(2025).random
stays = []
for _ in range(90):
    start = date(2025, 3, 1) + timedelta(days=int(14 * (draw() + draw())))
    end = start + timedelta(days=1 + int(7 * draw() ** 2))
    room = ["Garden", "Harbour", "Loft"][int(3 * draw())]
    stays.append((start, end, room, 1 + int(4 * draw() ** 2)))

print("booking,room,start,end,guests")
for number, (start, end, room, guests) in enumerate(sorted(stays), 101):
    print(f"B{number},{room},{start},{end},{guests}")
