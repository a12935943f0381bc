# yaml-language-server: $schema=schemas/exam.json
format: 1
title: {en: Machine design, it: Costruzione di macchine}
language: @LANGUAGE@
seed: @SEED@  # Keep it secret: with a student's id, it gives their numbers.
# institution: Your department
# date: 15 June
# instructions: Two hours. Give each result to at least three figures.

scale: {out_of: 30, round_to: 1, pass_mark: 18}

# `stepmark list` shows the built-in templates.
exercises:
  - template: miner-spectrum
    points: 12
    # fixed: {N_D: 1e6}
  - template: crankshaft
    points: 12
    # steps: {diagrams: {ask: true}}
  - template: notched-bar.yaml
    points: 6
