using System.Text.RegularExpressions;
using CsCheck;
using Keyway.Constraints;

namespace Keyway.Tests;

/// <summary>[Pattern] means what ECMAScript means, with its u flag.</summary>
public sealed class PatternTests
{
    [Theory]
    [InlineData("b", "abc", true)]
    [InlineData("^a+$", "", false)]
    [InlineData("^a$", "a\n", false)]
    [InlineData(@"^\d$", "٣", false)]
    [InlineData(@"^\w$", "é", false)]
    [InlineData(@"^\s$", "\uFEFF", true)]
    [InlineData(@"^\s$", "\u0085", false)]
    [InlineData("^.$", "😀", true)]
    [InlineData("^..$", "😀", false)]
    [InlineData("^.$", "\r", false)]
    [InlineData("^😀+$", "😀😀", true)]
    [InlineData(@"^[^\S]$", "😀", false)]
    [InlineData("^[^]$", "\n", true)]
    [InlineData("[]", "a", false)]
    [InlineData("^[a-z-[e]]$", "e]", true)]
    [InlineData(@"^[\w-.]+$", "a-b.c", true)]
    [InlineData("^a{,2}$", "a{,2}", true)]
    [InlineData(@"^(?<year>\d{4})-(?:0\d|1[0-2])\/??\x21$", "2024-11/!", true)]
    public void A_string_matches_as_in_ECMAScript(string pattern, string text, bool matches) =>
        Assert.Equal(matches, new PatternAttribute(pattern).IsValid(text));

    [Fact]
    public void A_pattern_that_would_backtrack_for_ever_gives_its_answer() =>
        Assert.False(new PatternAttribute("^(a+)+$").IsValid(new string('a', 10_000) + "!"));

    [Fact]
    public void The_largest_pattern_that_is_accepted_also_runs() =>
        Assert.True(new PatternAttribute("^[a-z]{1,1900}$").IsValid("abc"));

    [Theory]
    [InlineData("(?=a)", "lookaround")]
    [InlineData(@"(a)\1", @"\1")]
    [InlineData(@"\p{L}", @"\p")]
    [InlineData("[[:alpha:]]", "POSIX")]
    [InlineData("[😀]", "U+FFFF")]
    [InlineData("(a{100}){100}", "repetitions")]
    [InlineData("(?i)a", "not valid")]
    [InlineData("[z-a]", "not valid")]
    [InlineData("a)", "not valid")]
    public void Any_other_pattern_is_refused_with_its_cause(string pattern, string cause)
    {
        var refusal = Assert.Throws<NotSupportedException>(() => new PatternAttribute(pattern).IsValid("a"));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void On_plain_ASCII_a_random_pattern_is_refused_or_agrees_with_the_frameworks_ECMAScript_mode()
    {
        string[] parts = [.. @"a b 1 . \d \W \. [ab] [^a] [a-c1] ( (?: ) ) | * + ? {2} {1,2} ^ $".Split(' ')];
        Gen<string> patterns = Gen.Int[0, parts.Length - 1]
            .Select(index => parts[index])
            .Array[1, 6]
            .Select(string.Concat);
        Gen<string[]> texts = Gen.String[Gen.Char["abc1."], 0, 4].Array[12];
        Gen.Select(patterns, texts).Holds(400, sample => AssertAgrees(sample.Item1, sample.Item2));

        static void AssertAgrees(string pattern, string[] texts)
        {
            var attribute = new PatternAttribute(pattern);
            if (Record.Exception(() => attribute.IsValid("")) is NotSupportedException)
            {
                return;
            }

            var peer = new Regex(pattern, RegexOptions.ECMAScript);
            Assert.Equal(texts.Select(text => peer.IsMatch(text)), texts.Select(attribute.IsValid));
        }
    }
}
