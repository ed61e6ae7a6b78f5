from surgecast.engine.remembering import Recent


def test_the_least_recently_used_go_first_and_a_large_value_pushes_nothing_out():
    recent, computed = Recent(6, len), []

    def get(*words):
        computed.clear()
        for word in words:
            assert recent.get(word, lambda word=word: computed.append(word) or word) == word
        return computed

    assert get("aa", "bb", "cc", "aa", "long", "dd") == ["aa", "bb", "cc", "long", "dd"]
    assert get("aa", "cc", "dd", "bb") == ["bb"]
    recent.clear()
    assert get("aa", "bb", "cc", "aa") == ["aa", "bb", "cc"]
