from lexls.spec.cache import VERSIONS_KEPT, Cache


def counting():
    computed = []
    return computed, lambda n: computed.append(n) or 2 * n


def test_what_is_still_asked_for_stays_and_the_rest_goes():
    cache, (computed, double) = Cache(), counting()
    for version in range(1, 500):
        assert (cache.call(double, 0), cache.call(double, version)) == (0, 2 * version)
        cache.end_version()
    assert len(cache) <= 2 * VERSIONS_KEPT + 2
    cache.call(double, 1), cache.call(double, 500 - VERSIONS_KEPT)
    assert [computed.count(n) for n in (0, 1, 500 - VERSIONS_KEPT)] == [1, 2, 1]


def test_functions_do_not_share_results_and_none_is_a_result():
    cache, asked = Cache(), []
    assert [cache.call(function, -1) for function in (abs, str, asked.append, asked.append)] == [
        1,
        "-1",
        None,
        None,
    ]
    assert asked == [-1]


def test_what_had_a_stale_argument_is_forgotten():
    cache, (computed, double) = Cache(), counting()
    cache.call(double, 1)
    for _ in range(VERSIONS_KEPT):
        cache.end_version()
    cache.call(double, 2), cache.call(double, 3)
    cache.forget(lambda argument: argument in (1, 2))
    for n in (1, 2, 3):
        cache.call(double, n)
    assert computed == [1, 2, 3, 1, 2]


def test_a_pass_over_many_items_computes_each_once_for_each_set_of_arguments():
    cache, asked = Cache(), []

    def times(number, factor):
        asked.append(number)
        return number * factor

    assert cache.each(times, [1, 2, 1], 3) == [3, 6, 3]
    assert cache.each(times, [2, 4], 3) == [6, 12]
    assert cache.each(times, [2], 5) == [10]
    assert asked == [1, 2, 4, 2]
