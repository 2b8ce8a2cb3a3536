import django.db.models.deletion
import offsets.models
import uuid
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('factors', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='Inventory',
            fields=[
                ('id', models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ('kind_slug', models.CharField(max_length=30)),
                ('title', models.CharField(blank=True, max_length=100, verbose_name='title')),
                ('starts_on', models.DateField(blank=True, null=True, verbose_name='first day')),
                ('ends_on', models.DateField(blank=True, null=True, verbose_name='last day')),
                ('boundary', models.TextField(blank=True, max_length=2000, verbose_name='what is counted, and what is not')),
                ('purpose_slug', models.CharField(default='citizen', max_length=30)),
                ('sums', models.JSONField(default=dict)),
                ('finalised', models.BooleanField(default=False)),
                ('key', models.CharField(default=offsets.models.new_secret, max_length=22, unique=True)),
                ('created_at', models.DateTimeField(auto_now_add=True)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('revision', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='factors.revision', to_field='name')),
            ],
            options={
                'verbose_name_plural': 'inventories',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Entry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('sector', models.CharField(max_length=30)),
                ('answers', models.JSONField(default=dict)),
                ('label', models.CharField(blank=True, max_length=100, verbose_name='name')),
                ('reason', models.TextField(blank=True, max_length=1000, verbose_name='reason for the lower level')),
                ('section', models.CharField(blank=True, max_length=30)),
                ('who', models.CharField(blank=True, max_length=100)),
                ('people', models.PositiveIntegerField(null=True)),
                ('editor', models.CharField(blank=True, max_length=30)),
                ('level', models.PositiveSmallIntegerField()),
                ('sums', models.JSONField(default=dict)),
                ('version', models.PositiveIntegerField(default=1)),
                ('inventory', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='entries', to='offsets.inventory')),
            ],
            options={
                'verbose_name_plural': 'entries',
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Draft',
            fields=[
                ('id', models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ('sector', models.CharField(max_length=30)),
                ('section', models.CharField(blank=True, max_length=30)),
                ('typed', models.JSONField(default=dict)),
                ('entry_version', models.PositiveIntegerField(null=True)),
                ('unsaved', models.BooleanField(default=False)),
                ('step', models.CharField(blank=True, max_length=30)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('entry', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='drafts', to='offsets.entry')),
                ('inventory', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='drafts', to='offsets.inventory')),
            ],
            options={
                'ordering': ['updated_at'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Link',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('role', models.CharField(choices=[('owner', 'Owner'), ('participant', 'Participant'), ('reader', 'Reader'), ('reviewer', 'Reviewer')], max_length=20)),
                ('token', models.CharField(default=offsets.models.new_secret, max_length=22, unique=True)),
                ('inventory', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='links', to='offsets.inventory')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.AddIndex(
            model_name='entry',
            index=models.Index(fields=['inventory', 'id'], name='entries_in_order'),
        ),
        migrations.AddConstraint(
            model_name='link',
            constraint=models.UniqueConstraint(fields=('inventory', 'role'), name='one_link_per_role'),
        ),
    ]
