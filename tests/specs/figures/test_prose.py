import pytest

from tests.support.figures import BLOCKS, SUBJECT, TICKS, edits, told

UP = "[-0.5-]{+1+}"
TICK = "tick_size 0.5>1"
IS = "The minimum price change is"


def cases(*rows):
    return pytest.mark.parametrize(("text", "figures"), [(text, list(figures)) for text, *figures in rows])


@cases(
    (f"{IS} {UP} points for DAX® Futures.", f"FDAX {TICK}"),
    (f"For FDAX and FDXM the tick size shall be {UP} index points.", f"FDAX FDXM {TICK}"),
    (f"{IS} 2 points for SMI® Futures and {UP} points for DAX® Futures.", f"FDAX {TICK}"),
    (f"{IS} {UP} points for FDAX, FDXM and FESX, and 2 points for FSMI.", f"FDAX FDXM FESX {TICK}"),
    (f"{IS} for FSMI 2 points and for FDAX and FDXM {UP} points.", f"FDAX FDXM {TICK}"),
    (f"{IS} 2 points (FSMI) or {UP} points (FDAX).", f"FDAX {TICK}"),
    (f"The tick of FSMI is 2 points, and {UP} points for FDAX.", f"FDAX {TICK}"),
    (f"{IS} 2 points for FSMI; {UP} points for FDAX; 5 points for FESX.", f"FDAX {TICK}"),
    (f"{IS} 2 points for FSMI. For FDAX it is {UP} points.", f"FDAX {TICK}"),
    (f"The ticks of FSMI and FDAX are 2 and {UP} points respectively.", f"FDAX {TICK}"),
    (f"{IS} [-1-]{{+2+}} for FSMI and [-2-]{{+1+}} for FDAX.", "FSMI tick_size 1>2", "FDAX tick_size 2>1"),
    (f"{IS} 2 points for FSMI and {UP} points for all other contracts.", TICK),
    (f"{IS} 2 points for FSMI and {UP} points for Nordic Index Futures.", TICK),
    (f"{IS} {UP} points, except for FDAX.", TICK),
    (f"{IS} {UP} for FDAX{{+ and 2 for FSMI+}}.", f"FDAX {TICK}", "FSMI tick_size None>2"),
    (f"FDAX is quoted in points with one decimal place. {IS} {UP} points.", f"FDAX {TICK}"),
    (f"{IS} [-0.005-]{{+0.0025+}} percent for FEU3.", "FEU3 tick_size 0.005>0.0025"),
    (f"{IS} EUR [-0.01-]{{+0.005+}} for options on Allianz SE.", "ALV tick_size 0.01>0.005"),
    (f"The tick of FSMI is 2 points and that of FDAX is {UP} points.", f"FDAX {TICK}"),
    (f"The tick, in percent of the par value, is {UP} for FGBL.", f"FGBL {TICK}"),
    (f"The tick of Three-Month EURIBOR Futures (FEU3) is {UP} points.", f"FEU3 {TICK}"),
    (f"{IS} {UP} points for Options on FEU3 (OEU3).", f"OEU3 {TICK}"),
    (f"{IS} EUR {UP} or CHF 2.", TICK),
    (f"{IS} 1 point. {IS} 1 point{{+, as above+}}.",),
    (f"{IS} [-0.50-]{{+0.5+}} points for FDAX.",),
)
def test_each_tick_goes_to_its_own_products(text, figures):
    assert told(TICKS, text) == figures


@cases(
    (f"{IS} {UP} points for outright trades and 0.25 points for calendar spreads in FESX.", f"FESX {TICK}"),
    (f"{IS} 2 points for FESX outrights and {UP} points for calendar spreads.", "FESX ? 0.5>1"),
    (f"{IS} {UP} points for FESX (0.25 points for calendar spreads).", f"FESX {TICK}"),
    (f"{IS} 2 points for FESX ({UP} points for calendar spreads).", "FESX ? 0.5>1"),
    (f"For calendar spreads the tick is 2 points for FSMI and {UP} points for FDAX.", "FDAX ? 0.5>1"),
    (f"The minimum price change for off-book trades in FESX is {UP} points.", "FESX ? 0.5>1"),
    (f"{IS} {UP} points for FESX in the order book and off-book.", f"FESX {TICK}"),
    (f"{IS} {UP} points for FESX, except for calendar spreads.", f"FESX {TICK}"),
    (f"{IS} {UP} points for FESX; for calendar spreads it is 0.25 points.", f"FESX {TICK}"),
    (f"{IS} {UP} points for the first expiry of FESX.", "FESX ? 0.5>1"),
    (f"{IS} {UP} points or 2 points for FESX.", "FESX ? 0.5>1"),
    (f"{IS} {UP} points for premiums below 25 points in ODAX.", "ODAX tick_below 0.5>1"),
    (
        "In ODAX the tick is 1 point for premiums above [-25-]{+50+} points.",
        "ODAX premium_threshold 25>50",
    ),
    (f"{IS} {UP} points for FDAX, equivalent to EUR [-12.50-]{{+25+}}.", f"FDAX {TICK}", "FDAX ? 12.5>25"),
    (f"{IS} {UP} points (EUR [-5-]{{+10+}}) for FESX.", f"FESX {TICK}", "FESX ? 5>10"),
    (f"{IS} 1 point for FDAX. This represents a value of EUR [-5-]{{+10+}}.", "FDAX ? 5>10"),
    (f"{IS} 1 point for FDAX and the mistrade range is {UP} points.", "FDAX ? 0.5>1"),
    (f"The Board may move the price of FDAX by {UP} points.", "FDAX ? 0.5>1"),
    (f"The tick of FDAX is doubled if the index moves {UP} percent.", "FDAX ? 0.5>1"),
)
def test_only_the_outright_tick_is_the_tick_size(text, figures):
    assert told(TICKS, text) == figures


@cases(
    (
        "The value of a futures contract is EUR [-25-]{+5+} per index point for FDAX.",
        "FDAX contract_size 25>5",
    ),
    ("• EUR [-10-]{+5+} per index point for FESX and FSMI,", "FESX FSMI contract_size 10>5"),
    ("CONF Futures have a nominal value of CHF [-100'000-]{+50'000+}.", "CONF contract_size 100000>50000"),
    ("The par value of FEU3 is EUR [-1 million-]{+500,000+}.", "FEU3 contract_size 1000000>500000"),
    ("The contract size of FCEU is [-100 000-]{+125 000+} EUR.", "FCEU contract_size 100000>125000"),
    ("The contract value of FESX is [-EUR-]{+USD+} 10.", "FESX currency EUR>USD"),
    (
        "The par value is EUR [-100,000-]{+50,000+} (FGBL) or CHF 10,000 (CONF).",
        "FGBL contract_size 100000>50000",
    ),
    ("Deliverable bonds have a nominal amount of EUR [-500-]{+400+} million.", "? 500000000>400000000"),
    ("A contract refers to [-100-]{+10+} shares.", "contract_size 100>10"),
    ("FGBL has a par value of EUR 100,000 and a coupon of [-6-]{+4+} percent.", "FGBL ? 6>4"),
    ("Bonds must have a par value of at least EUR [-4-]{+5+} billion.", "? 4000000000>5000000000"),
    ("FGBL has a remaining term of [-8.5-]{+8+} to 10.5 years.", "FGBL ? 8.5>8"),
    ("ODAX is available with terms of up to [-60-]{+96+} months.", "ODAX max_term_months 60>96"),
    ("The [-three-]{+twelve+} nearest quarters are available for FDAX.", "FDAX ? 3>12"),
    ("The fee is EUR [-0.30-]{+0.35+} per contract.", "? 0.3>0.35"),
)
def test_values_and_terms(text, figures):
    assert told(SUBJECT, text) == figures


@cases(
    (
        "The minimum block trade size for FGBL is [-2,000-]{+1,500+} contracts.",
        "FGBL min_block_tes 2000>1500",
    ),
    ("Block trades in FGBL must comprise at least [-250-]{+50+} contracts.", "FGBL min_block_tes 250>50"),
    (
        "The minimum number of contracts for FGBL is 250 via TES and [-100-]{+50+} via Eurex EnLight.",
        "FGBL min_block_enlight 100>50",
    ),
    ("The non-disclosure limit for block trades in FGBL is [-250-]{+50+} contracts.", "FGBL ? 250>50"),
    ("A block trade is confirmed within [-15-]{+30+} minutes.", "? 15>30"),
    ("The minimum size of EFP trades in FGBL is [-250-]{+50+} contracts.", "FGBL ? 250>50"),
)
def test_block_sizes(text, figures):
    assert told(BLOCKS, text) == figures


@cases(
    (
        "Close of trading in FESX shall be at [-12:00-]{+12:30+} CET.",
        "FESX last_trading_day_until 12:00>12:30",
    ),
    ("Trading in FESX ends at [-5:30 p.m.-]{+6 p.m.+} CET.", "FESX last_trading_day_until 17:30>18:00"),
    ("Handelsschluss für FESX ist [-12.00-]{+9.30+} Uhr MEZ.", "FESX last_trading_day_until 12:00>09:30"),
    ("The final settlement price is fixed between [-11:50-]{+11:45+} and 12:00 CET.", "? 11:50>11:45"),
    ("Orders may be entered [-08:00 – 22:00-]{+08:00 – 20:00+} CET.", "? 08:00-22:00>08:00-20:00"),
)
def test_times(text, figures):
    assert told("1.3.4 Last Trading Day, Close of Trading", text) == figures


@cases(
    (
        "Die kleinste Preisveränderung beträgt bei Futures-Kontrakten auf den DAX [-0,5-]{+1+} Punkte; "
        "dies entspricht einem Wert von EUR [-12,50-]{+25+}.",
        f"FDAX {TICK}",
        "FDAX ? 12.5>25",
    ),
    (
        "Der Nominalwert eines Kontrakts beträgt EUR [-100.000-]{+50.000+} bei Euro-Bund-, Euro-Bobl- und "
        "Euro-BONO-Futures.",
        "FGBL FGBM FBON contract_size 100000>50000",
    ),
    ("Der Wert eines Kontrakts beträgt [-2.500-]{+1.250,50+} EUR.", "contract_size 2500>1250.5"),
    ("Die minimale Preisveränderung beträgt [-1,125-]{+0,005+} Prozent.", "tick_size 1.125>0.005"),
    (
        "Die Tick-Größe beträgt 1 Punkt bei FESX und [-0,5-]{+0,25+} Punkte bei Kalender-Spreads.",
        "FESX ? 0.5>0.25",
    ),
    ("• [-0,5-]{+1+} Indexpunkte bei DAX®-Futures (Produkt-ID: FDAX),", f"FDAX {TICK}"),
)
def test_german(text, figures):
    assert told("1.3.5 Preisabstufungen", text) == figures


@pytest.mark.parametrize(
    "text",
    [
        "The tick follows from Subsection [-1.6-]{+1.7+} and number [-1.3.5-]{+1.3.6+}.",
        "Es gilt Ziffer 2.6 Absatz [-2-]{+3+} und [-4-]{+5+}, ab dem [-3.-]{+4.+} Freitag.",
        "[-(4)-]{+(5)+} The tick is 1 point.",
        "[-4.-]{+5.+} The tick is 1 point.",
        "The tick applies from [-18.01.2027-]{+01.02.2027+}.",
        "The tick applies from [-18 January 2027-]{+1 February 2028+} or January [-18-]{+19+}, 2027.",
        "Der Tick gilt ab [-18. Januar-]{+1. März+} 2027, für Verfälle im Juni [-2027-]{+2028+}.",
        "The tick applies until [-2027-]{+2028+}, or [-2027-01-18-]{+2027-02-01+}.",
        "The tick is 1 point for STOXX® Europe [-50-]{+600+} Index Futures and the FTSE [-100-]{+250+}.",
        "See Article [-4-]{+5+} of Regulation (EU) No [-600/2014-]{+648/2012+} and § [-12-]{+13+}.",
        "The tick is 1 point[-¹-]{+²+} for [-OES1-]{+OES2+} and ROG1/[-2-]{+4+}.",
    ],
)
def test_references_dates_and_names_are_no_figures(text):
    [edit] = edits(TICKS, text)
    assert (edit.figures, edit.notes, edit.severity) == ([], [], "medium")


def test_a_number_that_can_be_read_in_two_ways_is_not_stated():
    [edit] = edits(SUBJECT, "The contract value of FDAX is EUR [-25-]{+2.500+} for all of the terms.")
    assert (edit.figures, edit.unsure, edit.severity) == ([], {"contract_size": ["2500", "2.5"]}, "high")
    assert edit.notes == ["The figure 2.500 cannot be read for sure. See the wording."]


def test_german_separators_in_an_english_text():
    text = "The par value of the contract is EUR [-100.000-]{+50.000+}."
    assert told(SUBJECT, text) == ["contract_size 100000>50000"]


def test_an_item_takes_its_meaning_from_the_opening_of_its_list():
    item = f"• {UP} points for FESX,"
    assert told("1.3.9 Prices", IS, "• 2 points for FSMI,", item) == [f"FESX {TICK}"]
    assert told(TICKS, item) == [f"FESX {TICK}"]
    assert told(TICKS, "For calendar spreads the minimum price change is:", item) == ["FESX ? 0.5>1"]
    assert told(TICKS, IS, "a) for calendar spreads:", item) == ["FESX ? 0.5>1"]
    assert told(TICKS, "The price range is:", item) == ["FESX ? 0.5>1"]
    assert told(TICKS, "The tick of DAX® Futures is", f"• {UP} points for outright trades") == [
        f"FDAX {TICK}"
    ]
    assert told(TICKS, IS, f"• Nordic Index Futures (FNOR): {UP} points") == [f"FNOR {TICK}"]


def test_a_product_that_moves_to_another_item_changes_its_figure():
    items = ("• 0.5 points for [-FESX and -]FDAX,", "• 1 point for {+FESX and +}FSMI.")
    assert told(TICKS, IS, *items) == [f"FESX {TICK}"]
    assert told(TICKS, IS, items[0], "{+• 1 point for FESX.+}") == [f"FESX {TICK}"]


def test_an_item_that_is_typed_again_is_one_edit():
    assert told(TICKS, IS, "[-• 0.5 points for FESX,-]", "{+• 1 point for FESX,+}") == [f"FESX {TICK}"]
    other = told(TICKS, IS, "[-• 0.5 points for FESX,-]", "{+• 1 point for FDAX,+}")
    assert other == ["FESX tick_size 0.5>None", "FDAX tick_size None>1"]


def test_a_new_product_is_of_medium_severity():
    [edit] = edits(TICKS, IS, "{+• 1 point for Nordic Index Futures (FNOR),+}")
    assert (edit.product_ids, edit.severity) == (["FNOR"], "medium")


def test_other_edited_words_keep_all_products_on_the_event():
    [edit] = edits(TICKS, f"{IS} 2 points for FSMI {{+in all terms +}}and {UP} points for FDAX.")
    assert (edit.product_ids, edit.figures[0].product_ids) == (["FSMI", "FDAX"], ["FDAX"])


def test_the_value_of_a_contract_that_is_named():
    text = "The value of a Euro-Bund Futures {} is EUR [-10-]{{+20+}}."
    assert told(SUBJECT, text.format("contract")) == ["FGBL contract_size 10>20"]
    assert told(SUBJECT, text.format("tick")) == ["FGBL ? 10>20"]


@pytest.mark.parametrize(
    "text",
    [
        "In contrast to DAX® Futures (FDAX), the minimum price change of Mini-DAX® Futures is {} points.",
        "Unlike DAX® Futures and SMI® Futures, Mini-DAX® Futures have a minimum price change of {} points.",
        "The minimum price change of Mini-DAX® Futures is {} points, twice that of DAX® Futures.",
        "The minimum price change of FDXM is {} points, which is higher than for DAX® Futures.",
        "The minimum price change is {} points for FDXM; this does not apply to DAX® Futures.",
        "For FDXM, instead of the tick of DAX® Futures, a minimum price change of {} points applies.",
        "Abweichend von DAX®-Futures beträgt die kleinste Preisveränderung bei Mini-DAX®-Futures {} Punkte.",
    ],
)
def test_a_product_that_is_named_for_comparison_does_not_get_the_figure(text):
    assert told(TICKS, text.format("[-1-]{+2+}")) == ["FDXM tick_size 1>2"]


@pytest.mark.parametrize("index", ["OMXH25", "iSTOXX Carry", "Nordic 30 Index"])
def test_an_unknown_index_does_not_take_the_product_before_it(index):
    text = f"The minimum price change is 1 point for FDAX and [-0.1-]{{+0.2+}} points for the {index}."
    assert told(TICKS, text) == ["tick_size 0.1>0.2"]


def test_an_item_with_two_letters_goes_on_with_its_list():
    texts = (
        "The minimum price change is:",
        "a) for SMI® Futures",
        "aa) [-1-]{+2+} points in the order book.",
    )
    assert told(TICKS, *texts) == ["FSMI tick_size 1>2"]


@cases(
    ("The lowest rate is [-0.5-]{+–0.5+} percent.", "? 0.5>-0.5"),
    ("The lowest rate shall be [-2-]{+-2+} percent.", "? 2>-2"),
    ("The rate has a floor ([-−2-]{+−3+} percent).", "? -2>-3"),
    ("The rate moves within 0.1 -[-0.5-]{+0.7+} percent.", "? 0.5>0.7"),
)
def test_a_sign_belongs_to_its_figure_and_the_dash_of_a_range_does_not(text, figures):
    assert told(SUBJECT, text) == figures


def test_an_isin_that_spells_a_currency_holds_no_figure():
    assert told(SUBJECT, "The underlying is [-DE000A1HUF05-]{+DE000A1HUF13+}.") == []


@pytest.mark.parametrize("currency", ["EUR", "JPY", "HKD"])
def test_any_currency_ends_the_name_of_an_index(currency):
    text = f"The value of a contract is for FMJP on the MSCI Japan {currency} [-10-]{{+50+}} per index point."
    assert told(SUBJECT, text) == ["FMJP contract_size 10>50"]
