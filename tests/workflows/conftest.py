import pytest

from tests.workflows.course import WITH_BEAM, Course


@pytest.fixture
def unbuilt(tmp_path):
    return Course(tmp_path)


@pytest.fixture
def course(unbuilt):
    unbuilt.build()
    return unbuilt


@pytest.fixture
def with_rubric(tmp_path):
    course = Course(tmp_path, WITH_BEAM)
    course.build()
    return course
