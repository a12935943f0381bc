# Shows a table of your own, sums of money, a choice and a plot. The offers are made up.
format: 1
id: loan
title: {en: Repaying a loan, it: Rimborso di un prestito}

statement:
  en: |
    A customer takes out a {{ offer }} of {{ principal }}, to be repaid in equal payments at the end
    of each month. Find the payment, the debt that is left just after payment number {{ paid }}, and
    what the loan costs in all. The customer can afford {{ budget }} a month.
  it: |
    Un cliente accende un {{ offer }} di {{ principal }}, da rimborsare con rate costanti alla fine di
    ogni mese. Determinare la rata, il debito residuo subito dopo la rata numero {{ paid }} e il costo
    totale del prestito. Il cliente può spendere {{ budget }} al mese.
conventions:
  en: Interest is compounded monthly. The fee is paid apart, at the start. Give money to the cent.
  it: La capitalizzazione è mensile. Le spese si pagano a parte, all’inizio. Indicare gli importi al centesimo.

tables:
  offers: {file: loan-offers.csv}

inputs:
  offer: {row_of: offers}
  smallest: {unit: EUR, column: offer.smallest}
  largest: {unit: EUR, column: offer.largest}
  principal: {symbol: P, unit: EUR, from: smallest, to: largest, step: 500}
  rate: {symbol: j, unit: "%", column: offer.rate, label: {en: Nominal yearly rate, it: Tasso annuo nominale}}
  n: {one_of: [36, 48, 60, 72, 84], label: {en: Number of payments, it: Numero di rate}}
  fee: {symbol: F, unit: EUR, column: offer.fee, label: {en: Fee, it: Spese di istruttoria}}
  paid: {symbol: k, from: 0.2*n, to: 0.7*n, step: 1}
  budget: {symbol: A_max, unit: EUR, from: principal/n, to: 1.35*principal/n, step: 5}

laws:
  worth(payments): (1 - (1 + i)^(-payments))/i

steps:
  i:
    label: {en: "Monthly rate, as a pure number", it: "Tasso mensile, come numero puro"}
    about:
      en: A nominal rate is shared equally among the months.
      it: Un tasso nominale si divide in parti uguali tra i mesi.
    formula: rate/12
    tolerance: 0.1%
    min_figures: 4
  payment:
    symbol: A
    label: {en: Monthly payment, it: Rata mensile}
    about:
      en: The payments, discounted to today, are worth the sum borrowed.
      it: Il valore attuale delle rate è pari alla somma prestata.
    solve: principal = payment*worth(n)
    # Money is right to within a few cents, and is never rounded to two or three figures.
    <<: &money {unit: EUR, tolerance: 0.02, min_figures: 7}
    possible: payment > 0
    mistakes:
      - id: no-interest
        formula: principal/n
        say: {en: You left out the interest., it: Hai omesso gli interessi.}
      - id: yearly-rate
        instead: {i: rate}
        say: {en: You used the yearly rate for each month., it: Hai usato il tasso annuo per ogni mese.}
  debt:
    symbol: B
    label: {en: Debt left, it: Debito residuo}
    about:
      en: The debt is what the remaining payments are worth at that time.
      it: Il debito è il valore attuale, in quel momento, delle rate che restano.
    formula: payment*worth(n - paid)
    also:
      - formula: principal*(1 + i)^paid - payment*((1 + i)^paid - 1)/i
    <<: *money
    tolerance: 0.5
    possible: debt > 0
    mistakes:
      - id: not-discounted
        formula: payment*(n - paid)
        say:
          en: You added up the remaining payments. They include interest that is not owed yet.
          it: Hai sommato le rate che restano. Comprendono interessi non ancora maturati.
  cost:
    symbol: C
    label: {en: Total cost of the loan, it: Costo totale del prestito}
    about:
      en: Everything that is paid, less the sum borrowed.
      it: Tutto ciò che si paga, meno la somma prestata.
    formula: n*payment + fee - principal
    <<: *money
    tolerance: 0.5
    mistakes:
      - id: no-fee
        instead: {fee: 0}
        say: {en: You left out the fee., it: Hai omesso le spese.}
  affordable:
    label: {en: Can the customer afford it?, it: Il cliente può permetterselo?}
    choice: payment <= budget

require:
  - abs(payment/budget - 1) > 0.02

figures:
  debt:
    step: debt
    caption: {en: The debt after each payment., it: Il debito dopo ogni rata.}
    height: 55
    plot:
      x: {label: {en: payments made, it: rate pagate}, from: 0, to: n}
      y: {label: $debt$, unit: EUR, from: 0}
      curves:
        - {y: payment*worth(n - x)}
      points:
        - {x: paid, y: debt, drop: true}
