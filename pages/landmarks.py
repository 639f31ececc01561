from reachlib.ui.lesson.page import show_lesson

show_lesson("landmarks")
