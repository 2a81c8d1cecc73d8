from chromasn.study.revising.review import review_order


def test_doubtful_injections_come_first_and_clean_ones_need_no_look(lab):
    lab.calibrate()
    lab.sample(10)
    lab.sample(10, lab.peak(6.13, 200))  # a fused neighbour: a matter of where to divide
    lab.sample(10, apex=6.2)  # perhaps another substance: all of the result
    lab.inject(10, apex=6.2, exclude="Leak")
    looks = review_order(lab.validate(analytes=[{"name": "A", "retention_time": 6}]))
    assert [look.injection.file for look in looks if look.needed] == ["run15.cdf", "run14.cdf"]
    assert [look.injection.run for look in looks[2:]] == [*range(13), 15]
