import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('offsets', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='Outing',
            fields=[
                ('inventory', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='outing', serialize=False, to='offsets.inventory')),
                ('destination', models.CharField(blank=True, max_length=100)),
                ('expected', models.PositiveIntegerField(null=True)),
                ('closed', models.BooleanField(default=False)),
                ('estimates', models.BooleanField(default=False)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Answer',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('token', models.CharField(max_length=22, unique=True)),
                ('name', models.CharField(max_length=100)),
                ('people', models.PositiveIntegerField()),
                ('typed', models.JSONField(default=dict)),
                ('invitation', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='offsets.link')),
                ('outing', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='answers', to='outings.outing')),
            ],
            options={
                'ordering': ['-pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Leg',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('answer', models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name='legs', to='outings.answer')),
                ('entry', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='leg', to='offsets.entry')),
                ('vehicle', models.ForeignKey(null=True, on_delete=django.db.models.deletion.RESTRICT, related_name='rides', to='offsets.entry')),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
    ]
