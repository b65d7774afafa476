using System;
using System.Threading;

namespace Levelsmith.Tests
{
    static class ReportJobTests
    {
        static readonly ReportOptions Quick = new ReportOptions { Count = 100, Threads = 1 };

        [Test]
        static void AReportOutlivesItsGenerator()
        {
            Generator generator = Generator.Search(Problem.Parse(Fixtures.Tiny));
            using (ReportJob job = ReportJob.Judge(generator, Quick))
            {
                generator.Dispose();
                Finish(job);
                Check.Equal(1f, job.Poll().Done);
                Check.Mentions(job.ToJson(), "100 levels", "Search", "Random");
                Check.Mentions(job.ToHtml(), "<html", "Judging tiny");
            }
        }

        [Test]
        static void AHostMetricIsAnsweredInPollAndCannotDisposeOfTheJob()
        {
            Thread polling = Thread.CurrentThread;
            int here = 0, elsewhere = 0;
            Action meddle = null;
            Generator generator = Generator.Search(Problem.Parse(Fixtures.Stripes)).WithHostMetric((metric, level) =>
            {
                meddle?.Invoke();
                return 20 + (Thread.CurrentThread == polling ? here++ : elsewhere++);
            });
            using (ReportJob job = ReportJob.Judge(generator, Quick)) Finish(job);
            Check.That(here >= 200 && elsewhere == 0, "every question came through Poll");
            using (ReportJob job = ReportJob.Judge(generator, Quick))
            {
                meddle = job.Dispose;
                Check.Throws<InvalidOperationException>(() => Finish(job), "after Poll");
            }
        }

        [Test]
        static void DisposingCancelsAStudy()
        {
            ReportJob job = ReportJob.Study("evolution", Quick);
            using (job)
            {
                Check.That(!job.Poll().IsFinished, "it is running");
                Check.Fails(LevelsmithError.Unavailable, () => job.ToHtml(), "not finished");
            }
            Check.Throws<ObjectDisposedException>(() => job.Poll());
        }

        [Test]
        static void BadRequestsAreExplained()
        {
            Check.Fails(LevelsmithError.Argument, () => ReportJob.Study("evolutoin"), "evolution");
            Check.Fails(LevelsmithError.Argument,
                () => ReportJob.Study("evolution", new ReportOptions { Seconds = -1 }), "seconds");
            Check.Fails(LevelsmithError.Argument,
                () => ReportJob.Judge(Generator.Builtin("zelda"), new ReportOptions { Count = 5 }), "100");
        }

        static void Finish(ReportJob job)
        {
            while (!job.Poll().IsFinished) Thread.Sleep(1);
        }
    }
}
