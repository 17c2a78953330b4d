"""What is due stays due when the wall clock jumps."""

from notifier.demo.server import Reply
from tests.sources.amendments.samples import change, day


def test_after_the_clock_is_set_back_everything_is_looked_at_again(started, site, clock):
    corrected = site.publish(day(0), change(day(9), "AAAF"))
    site.publish(day(0), site.file(change(day(9), "BBBF"), "b.pdf"))
    late = site.publish(day(0), change(day(9), "CCCF"))
    site.publish(day(0))
    site.notices.remove(late)
    site.faults["b.pdf"] = Reply(404)
    for _ in range(5):
        started.poll(failures=1)
        clock.advance(minutes=10)
    site.faults.clear()
    corrected.files[0].content = change(day(9), "AAAF", "DDDF")
    site.notices.append(late)
    site.requests.clear()
    clock.advance(days=-400)
    assert sorted(started.changes()) == ["BBBF", "CCCF", "DDDF"]
    assert all(map(site.asked, ("robots", "rules-regs")))


def test_a_clock_that_jumps_ahead_gives_nothing_up(started, site, clock):
    site.publish(day(0), site.file(change(day(9), "AAAF"), "a.pdf"))
    site.faults["a.pdf"] = Reply(404)
    for _ in range(5):
        started.poll(failures=1)
        clock.advance(minutes=10)
    clock.advance(days=400)
    assert started.changes() == []
    site.faults.clear()
    clock.advance(days=-400)
    assert started.changes() == ["AAAF"]
