import { expect, test } from 'vitest';
import { checkLetter, compose } from '../../shared/send/letter.ts';

const link = 'https://pages.example.org/#id=a&key=b';

test("a name stays text in a mail's subject and in both its bodies", () => {
  const name = '<b>Ann</b> $& {link}\r\nBcc: x@example.com';
  const mail = compose(
    { subject: 'For {name}', body: 'Hi {name} & co\n{link}' },
    { name, title: 'Marks', link },
  );
  expect(mail.subject).toBe('For <b>Ann</b> $& {link} Bcc: x@example.com');
  expect(mail.body).toBe(`Hi <b>Ann</b> $& {link} Bcc: x@example.com & co\n${link}`);
  expect(mail.htmlBody.match(/<\/?\w+/g)).toEqual(['<br', '<a', '</a']);
  expect(mail.htmlBody).toContain('href="https://pages.example.org/#id=a&#38;key=b"');
});

test.each([
  [' ', '{link}', /needs a subject/],
  ['Marks', 'Here you are', /Write \{link\} in the text/],
  ['Open {link}', '{link}', /cannot go in the subject/],
  ['Marks', 'You got {Week 1}. {link}', /cannot fill in \{Week 1\}/],
])('the message "%s", "%s" is refused with its cure', (subject, body, message) => {
  expect(() => checkLetter({ subject, body }, true)).toThrow(message);
});
