// A new class starts in the teacher's own time zone.

const select = document.querySelector("[data-guess-zone] [name=time_zone]");
const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
if ([...(select?.options ?? [])].some(({ value }) => value === timeZone)) select.value = timeZone;
