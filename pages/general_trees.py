from reachlib.ui.lesson_page import show_lesson

show_lesson("general_trees")
