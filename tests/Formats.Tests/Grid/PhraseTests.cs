namespace LifeGrpc.Formats.Tests;

public class PhraseTests
{
    [Fact]
    public void Threads_that_ask_of_more_texts_than_are_kept_each_get_their_own_words()
    {
        static string Word(int number) => string.Concat($"{number % 5000}".Select(digit => (char)(digit - '0' + 'a')));

        Parallel.For(0, 50_000, i => Assert.Equal($"age {Word(i)}", Phrase.Of($"Âge, {Word(i)}").Joined));
    }

    [Fact]
    public void A_word_is_not_found_by_its_letters_alone()
    {
        Assert.True(Vocabulary.Mentions("Age group", Meaning.Age));
        Assert.False(Vocabulary.Mentions("Gea group", Meaning.Age));
    }
}
