import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Edition',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('slug', models.SlugField(max_length=30, unique=True, verbose_name='short name')),
                ('title_ja', models.CharField(max_length=200, verbose_name='title in Japanese')),
                ('title_en', models.CharField(blank=True, max_length=200, verbose_name='title in English')),
            ],
            options={
                'verbose_name': 'edition',
                'verbose_name_plural': 'editions',
            },
        ),
        migrations.CreateModel(
            name='PendingUpload',
            fields=[
                ('name', models.CharField(max_length=32, primary_key=True, serialize=False)),
                ('data', models.BinaryField()),
                ('created_at', models.DateTimeField(auto_now_add=True)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Revision',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=50, unique=True, verbose_name='name')),
                ('summary_ja', models.TextField(blank=True, verbose_name='summary in Japanese')),
                ('summary_en', models.TextField(blank=True, verbose_name='summary in English')),
                ('published_at', models.DateTimeField(blank=True, null=True, verbose_name='published at')),
                ('is_default', models.BooleanField(default=False, verbose_name='default for new inventories')),
                ('version', models.PositiveIntegerField(default=1, editable=False)),
                ('edition', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='revisions', to='factors.edition', verbose_name='edition')),
                ('parent', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='children', to='factors.revision', verbose_name='based on')),
                ('published_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, to=settings.AUTH_USER_MODEL, verbose_name='published by')),
            ],
            options={
                'verbose_name': 'revision',
                'verbose_name_plural': 'revisions',
                'ordering': ['pk'],
                'permissions': [('publish_revision', 'Can publish a revision and choose the default')],
            },
        ),
        migrations.CreateModel(
            name='Factor',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=150, validators=[django.core.validators.RegexValidator('\\A[A-Za-z0-9_-]+(?:\\.[A-Za-z0-9_-]+)+\\Z', 'A key is letters and digits joined by dots, such as fuel.diesel.')], verbose_name='key')),
                ('value', models.CharField(max_length=40, validators=[django.core.validators.RegexValidator('\\A[0-9]+(\\.[0-9]+)?\\Z')], verbose_name='value')),
                ('unit', models.CharField(max_length=50, verbose_name='unit')),
                ('label_ja', models.CharField(max_length=300, verbose_name='label in Japanese')),
                ('label_en', models.CharField(blank=True, max_length=300, verbose_name='label in English')),
                ('reading', models.CharField(blank=True, max_length=300, verbose_name='reading in kana')),
                ('source_ja', models.CharField(max_length=300, verbose_name='source')),
                ('source_en', models.CharField(blank=True, max_length=300, verbose_name='source in English')),
                ('data_year', models.PositiveSmallIntegerField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(1900), django.core.validators.MaxValueValidator(2200)], verbose_name='data year')),
                ('state', models.CharField(choices=[('checked', 'Checked'), ('single', 'From one source'), ('unverified', 'Unverified')], default='single', max_length=10, verbose_name='how far checked')),
                ('note_ja', models.TextField(blank=True, verbose_name='note in Japanese')),
                ('note_en', models.TextField(blank=True, verbose_name='note in English')),
                ('revision', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='factors', to='factors.revision', verbose_name='revision')),
            ],
            options={
                'verbose_name': 'factor',
                'verbose_name_plural': 'factors',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Erratum',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField(verbose_name='number')),
                ('keys', models.JSONField(blank=True, default=list, verbose_name='factors changed')),
                ('place_ja', models.CharField(max_length=300, verbose_name='place')),
                ('place_en', models.CharField(blank=True, max_length=300, verbose_name='place in English')),
                ('before_ja', models.TextField(blank=True, verbose_name='before')),
                ('before_en', models.TextField(blank=True, verbose_name='before, in English')),
                ('after_ja', models.TextField(blank=True, verbose_name='after')),
                ('after_en', models.TextField(blank=True, verbose_name='after, in English')),
                ('reason_ja', models.TextField(verbose_name='reason')),
                ('reason_en', models.TextField(blank=True, verbose_name='reason in English')),
                ('source_ja', models.CharField(max_length=300, verbose_name='source')),
                ('source_en', models.CharField(blank=True, max_length=300, verbose_name='source in English')),
                ('revision', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='errata', to='factors.revision', verbose_name='revision')),
            ],
            options={
                'verbose_name': 'erratum',
                'verbose_name_plural': 'errata',
                'ordering': ['revision', 'number'],
            },
        ),
        migrations.AddConstraint(
            model_name='revision',
            constraint=models.CheckConstraint(condition=models.Q(('is_default', False), ('published_at__isnull', False), _connector='OR'), name='default_is_published'),
        ),
        migrations.AddConstraint(
            model_name='revision',
            constraint=models.UniqueConstraint(condition=models.Q(('is_default', True)), fields=('is_default',), name='one_default_revision'),
        ),
        migrations.AddConstraint(
            model_name='factor',
            constraint=models.UniqueConstraint(fields=('revision', 'key'), name='one_factor_per_key'),
        ),
        migrations.AddConstraint(
            model_name='erratum',
            constraint=models.UniqueConstraint(fields=('revision', 'number'), name='one_erratum_per_number'),
        ),
    ]
