from lexls.spec.recent import count_parse, remembered


def test_what_is_still_asked_for_stays_and_the_rest_goes():
    computed = []
    double = remembered(lambda n: computed.append(n) or 2 * n)
    for parse in range(1, 500):
        count_parse()
        assert (double(0), double(parse)) == (0, 2 * parse)
    double(1), double(499)
    assert [computed.count(n) for n in (0, 1, 499)] == [1, 2, 1]
